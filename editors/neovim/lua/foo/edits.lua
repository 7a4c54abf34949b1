-- Helps Neovim apply the server's edits. A buffer's last line end is not in its lines: Neovim adds it on writing. So
-- where the server sees none and adds one, the file would get a blank last line.
local M = {}

--- How many of the server's edits Neovim has applied.
M.applied_count = 0

local function is_written_with_line_end(buffer)
  local options = vim.bo[buffer]
  return options.eol or (options.fixeol and not options.binary)
end

local function is_blank(buffer, line)
  return vim.api.nvim_buf_get_lines(buffer, line - 1, line, true)[1] == ''
end

--- Returns a function that removes the blank lines which an edit leaves for no other reason than the line end.
local function guard_against_blank_lines(uri)
  local buffer = vim.uri_to_bufnr(uri)
  if vim.fn.filereadable(vim.uri_to_fname(uri)) == 1 then
    vim.fn.bufload(buffer)
  end
  local count = vim.api.nvim_buf_line_count(buffer)
  local was_empty = count == 0 or (count == 1 and is_blank(buffer, 1))
  local had_blank_end = not was_empty and is_blank(buffer, count)

  local function remove_if_blank(line)
    if vim.api.nvim_buf_line_count(buffer) > 1 and is_blank(buffer, line) then
      vim.api.nvim_buf_set_lines(buffer, line - 1, line, true, {})
    end
  end
  return function()
    if not had_blank_end and is_written_with_line_end(buffer) then
      remove_if_blank(vim.api.nvim_buf_line_count(buffer))
    end
    -- To the server, an empty buffer is one blank line.
    if was_empty then
      remove_if_blank(1)
    end
  end
end

--- Lets the server see the last line end that writing will add anyway.
function M.reveal_line_end(buffer)
  vim.bo[buffer].eol = is_written_with_line_end(buffer)
end

--- Handles `workspace/applyEdit`, which also reaches files that the server has seen only on disk, and empty ones.
function M.apply(failure, params, ...)
  local clean_ups = {}
  for _, change in ipairs(params.edit.documentChanges or {}) do
    if change.textDocument then
      table.insert(clean_ups, guard_against_blank_lines(change.textDocument.uri))
    end
  end
  local outcome = vim.lsp.handlers['workspace/applyEdit'](failure, params, ...)
  for _, clean_up in ipairs(clean_ups) do
    clean_up()
  end
  M.applied_count = M.applied_count + (outcome.applied and 1 or 0)
  return outcome
end

return M
