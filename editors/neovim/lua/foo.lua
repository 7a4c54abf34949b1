-- The commands of a Foo buffer.
local edits = require('foo.edits')
local request = require('foo.client').request

local M = {}

-- Neovim counts columns in bytes, and the protocol in UTF-16 units. The functions that convert between the two
-- differ from version to version, so this goes by the first byte of each character.
local CHARACTER = '[^\128-\191][\128-\191]*'

local function line_at(line)
  return vim.fn.getline(line + 1)
end

local function to_position(line, byte)
  local units = 0
  for character in line_at(line):sub(1, byte):gmatch(CHARACTER) do
    units = units + (#character == 4 and 2 or 1)
  end
  return { line = line, character = units }
end

local function to_byte(position)
  local units, bytes = 0, 0
  for character in line_at(position.line):gmatch(CHARACTER) do
    if units >= position.character then
      break
    end
    units, bytes = units + (#character == 4 and 2 or 1), bytes + #character
  end
  return bytes
end

local function is_before(a, b)
  return a[1] < b[1] or (a[1] == b[1] and a[2] < b[2])
end

-- The two ends of a selection of the range, each as { line from 1, byte from 0 }.
local function to_marks(range)
  local line, byte = range['end'].line, to_byte(range['end'])
  if byte == 0 and line > range.start.line then
    line, byte = line - 1, #line_at(line - 1)
  end
  local last = vim.o.selection ~= 'exclusive' and line_at(line):sub(1, byte):match(CHARACTER .. '$') or ''
  return { range.start.line + 1, to_byte(range.start) }, { line + 1, byte - #last }
end

--- Selects the next larger construct around the cursor or the selection.
function M.expand_selection()
  local is_visual = vim.fn.mode() ~= 'n'
  local first, last = { vim.fn.line('v'), vim.fn.col('v') - 1 }, { vim.fn.line('.'), vim.fn.col('.') - 1 }
  if is_before(last, first) then
    first, last = last, first
  end
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, positions = { to_position(first[1] - 1, first[2]) } }
  local response = request('textDocument/selectionRange', params)
  local link = response and response.result and response.result[1]
  while link do
    local from, to = to_marks(link.range)
    local covers = not is_before(first, from) and not is_before(to, last)
    if covers and (not is_visual or is_before(from, first) or is_before(last, to)) then
      if is_visual then
        vim.cmd('normal! \27')
      end
      vim.api.nvim_win_set_cursor(0, from)
      vim.cmd('normal! v')
      vim.api.nvim_win_set_cursor(0, to)
      return
    end
    link = link.parent
  end
end

local OUTCOMES = { ['foo.moveDeclaration'] = 'Moved', ['foo.copyDeclaration'] = 'Copied' }

--- Moves or copies the declaration at the cursor to the file at `path`.
function M.transfer(command, path)
  local source = { uri = vim.uri_from_bufnr(0), position = to_position(vim.fn.line('.') - 1, vim.fn.col('.') - 1) }
  local destination = vim.uri_from_fname(vim.fn.fnamemodify(path, ':p'))
  -- The server sends its edit before its response, which does not say whether Neovim could apply that.
  local applied_before = edits.applied_count
  local response = request('workspace/executeCommand', { command = command, arguments = { source, destination } })
  if response and edits.applied_count > applied_before then
    vim.notify(('%s the declaration to %s. Save with :wall.'):format(OUTCOMES[command], path))
  end
end

return M
