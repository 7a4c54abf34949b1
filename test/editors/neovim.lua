-- One editing session, driven through editors/neovim. What it sees goes to the file $FOO_RESULT, as JSON.
local seen = {}

local function wait(what, condition)
  assert(vim.wait(15000, condition, 10), 'timed out waiting for ' .. what)
end

local function names(method, params)
  local _, response = next(vim.lsp.buf_request_sync(0, method, params, 15000))
  return vim.tbl_map(function(symbol)
    return symbol.name
  end, response.result)
end

local function outline()
  return names('textDocument/documentSymbol', { textDocument = { uri = vim.uri_from_bufnr(0) } })
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), '\n')
end

local function type_keys(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), 'x', false)
end

local function session()
  vim.cmd('edit src/main.foo')
  seen.comment = vim.bo.commentstring
  seen.highlights = vim.tbl_map(function(column)
    return vim.fn.synIDattr(vim.fn.synID(2, column, true), 'name')
  end, { 1, 12, 16 })
  wait('the server', function()
    return next(vim.lsp.buf_get_clients(0)) ~= nil
  end)
  seen.pid = select(2, next(vim.lsp.buf_get_clients(0))).rpc.pid
  seen.outline = outline()

  type_keys('ggOvar   typed<Esc>')
  wait('a diagnostic', function()
    return #vim.diagnostic.get(0) > 0
  end)
  seen.diagnostic = vim.diagnostic.get(0)[1].message
  type_keys('A;<Esc>')
  seen.edited = outline()
  seen.search = names('workspace/symbol', { query = 'oth' })

  seen.selections = {}
  for presses = 1, 3 do
    type_keys('3G0fy' .. ('<M-o>'):rep(presses) .. 'y')
    seen.selections[presses] = vim.fn.getreg('"')
  end

  type_keys('3G0ff;')
  vim.lsp.buf.rename('renamed')
  wait('the rename', function()
    return text():find('renamed')
  end)
  vim.lsp.buf.formatting_sync(nil, 15000)
  seen.text = text()

  vim.cmd('FooMove other.foo')
  wait('the move', function()
    return not text():find('renamed')
  end)
  seen.moved = text(vim.fn.bufnr('other.foo'))
end

local succeeded, failure = xpcall(session, debug.traceback)
seen.failure = not succeeded and failure or nil
vim.fn.writefile({ vim.json.encode(seen) }, vim.env.FOO_RESULT)
vim.cmd('qall!')
