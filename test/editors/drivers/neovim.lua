-- The Neovim end of remote-control.ts. It uses the keys, commands and lists that a user would.
local TIMEOUT_MS = 30000

local actions = {}

local function wait_for(what, condition)
  assert(vim.wait(TIMEOUT_MS, condition, 10), 'timed out waiting for ' .. what)
end

local function type_keys(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), 'tx', false)
end

local function wait_for_server()
  wait_for('the server', function()
    local clients = vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0)
    return next(clients) ~= nil
  end)
  vim.lsp.buf_request_sync(0, 'workspace/symbol', { query = 'nothing' }, TIMEOUT_MS)
end

-- The rows that `fill` puts in the location list or the quickfix list, which depends on the version.
local function listed(fill)
  local window = vim.api.nvim_get_current_win()
  vim.fn.setqflist({}, 'f')
  vim.fn.setloclist(window, {}, 'f')
  fill()
  local rows
  wait_for('the list', function()
    rows = vim.list_extend(vim.fn.getqflist(), vim.fn.getloclist(window))
    return #rows > 0
  end)
  vim.api.nvim_set_current_win(window)
  vim.cmd('only')
  return rows
end

local function name_in(row)
  return (row.text:gsub('^%[%a+%] ', ''):gsub(' in %S+$', ''))
end

function actions.command(line)
  type_keys(':' .. line .. '<CR>')
end

function actions.evaluate(expression)
  return assert(loadstring('return ' .. expression))()
end

function actions.open(path)
  vim.cmd('edit ' .. vim.fn.fnameescape(path))
  wait_for_server()
end

function actions.reload()
  vim.cmd('edit!')
  wait_for_server()
end

function actions.close()
  vim.cmd('bdelete!')
end

function actions.save()
  vim.cmd('write')
end

function actions.moveTo(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search('\\V' .. text, 'c') > 0, 'there is no ' .. text)
end

function actions.insertLine(line, text)
  type_keys(line .. 'GO' .. text .. '<Esc>')
end

function actions.deleteLine(line)
  type_keys(line .. 'Gdd')
end

function actions.pasteLine(line)
  type_keys(line .. 'GP')
end

function actions.text()
  return table.concat(vim.fn.getline(1, '$'), '\n') .. '\n'
end

function actions.diagnostics()
  return vim.tbl_map(function(diagnostic)
    return diagnostic.message
  end, vim.diagnostic.get(0))
end

function actions.outline()
  return vim.tbl_map(name_in, listed(vim.lsp.buf.document_symbol))
end

function actions.jumpToSymbol(name)
  for _, row in ipairs(listed(vim.lsp.buf.document_symbol)) do
    if name_in(row) == name then
      return row.lnum
    end
  end
end

function actions.search(query)
  return vim.tbl_map(
    name_in,
    listed(function()
      vim.lsp.buf.workspace_symbol(query)
    end)
  )
end

function actions.selections(text, count)
  local selections = {}
  for presses = 1, count do
    actions.moveTo(text)
    type_keys(('<M-o>'):rep(presses) .. 'y')
    selections[presses] = vim.fn.getreg('"')
  end
  return selections
end

function actions.references(text)
  actions.moveTo(text)
  return vim.tbl_map(function(row)
    return ('%s:%d:%d'):format(vim.fn.fnamemodify(vim.fn.bufname(row.bufnr), ':t'), row.lnum, row.col)
  end, listed(vim.lsp.buf.references))
end

-- Replaces the text, types the part before the cursor, and returns the words in the menu of omni completion.
function actions.completions(before, after)
  vim.bo.omnifunc = 'v:lua.vim.lsp.omnifunc'
  vim.o.completeopt = 'menuone,noselect'
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { after })
  local words
  local timer = vim.loop.new_timer()
  local deadline = vim.loop.now() + TIMEOUT_MS
  local leave_once_shown = function()
    if words or (vim.fn.pumvisible() == 0 and vim.loop.now() < deadline) then
      return
    end
    words = vim.tbl_map(function(item)
      return item.word
    end, vim.fn.complete_info({ 'items' }).items)
    vim.api.nvim_input('<C-e><Esc>')
  end
  timer:start(10, 10, vim.schedule_wrap(leave_once_shown))
  -- With '!', Neovim stays in insert mode after these keys, where the reply arrives.
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes('0i' .. before .. '<C-x><C-o>', true, false, true), 'tx!', false)
  timer:close()
  return words
end

function actions.rename(text, name)
  actions.moveTo(text)
  local before = vim.b.changedtick
  vim.lsp.buf.rename(name)
  wait_for('the rename', function()
    return vim.b.changedtick ~= before
  end)
end

function actions.format()
  if vim.lsp.buf.format then
    vim.lsp.buf.format({ timeout_ms = TIMEOUT_MS })
  else
    vim.lsp.buf.formatting_sync(nil, TIMEOUT_MS)
  end
end

function actions.appearance(texts)
  local highlights = vim.tbl_map(function(text)
    actions.moveTo(text)
    return vim.fn.synIDattr(vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), true), 'name')
  end, texts)
  return { comment = vim.bo.commentstring, highlights = highlights }
end

local function perform(channel, line)
  local action = vim.json.decode(line)
  local succeeded, value = xpcall(actions[action[1]], debug.traceback, unpack(action, 2))
  local reply = succeeded and { result = value } or { failure = value }
  vim.fn.chansend(channel, 'reply: ' .. vim.json.encode(reply) .. '\n')
end

local pending = ''
vim.fn.stdioopen({
  on_stdin = function(channel, pieces)
    if #pieces == 1 and pieces[1] == '' then
      return vim.cmd('qall!')
    end
    pending = pending .. table.concat(pieces, '\n')
    if pending:sub(-1) == '\n' then
      local line = pending
      pending = ''
      vim.schedule(function()
        perform(channel, line)
      end)
    end
  end,
})
