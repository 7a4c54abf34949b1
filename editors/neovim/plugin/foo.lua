-- Starts the language server for Foo buffers. `vim.g.foo_lsp` may override any field of lsp/foo.lua.
if vim.lsp.enable then
  vim.lsp.config('foo', vim.g.foo_lsp or {})
  vim.lsp.enable('foo')
  return
end

local clients = {}

local function find_root(file, markers)
  local start = vim.fn.fnamemodify(file, ':p:h')
  for _, marker in ipairs(markers) do
    local folder, previous = start, nil
    while folder ~= previous do
      if vim.loop.fs_stat(folder .. '/' .. marker) then
        return folder
      end
      folder, previous = vim.fn.fnamemodify(folder, ':h'), folder
    end
  end
  return start
end

local function attach(event)
  local defaults = dofile(vim.api.nvim_get_runtime_file('lsp/foo.lua', false)[1])
  local base = { name = 'foo', capabilities = vim.lsp.protocol.make_client_capabilities() }
  local config = vim.tbl_deep_extend('force', base, defaults, vim.g.foo_lsp or {})
  local root = find_root(vim.api.nvim_buf_get_name(event.buf), config.root_markers)
  if not (clients[root] and vim.lsp.get_client_by_id(clients[root])) then
    config.root_dir = root
    clients[root] = vim.lsp.start_client(config)
  end
  if clients[root] then
    -- Writing will add the final line end anyway. If the server does not know, formatting adds a second.
    vim.bo[event.buf].eol = vim.bo[event.buf].eol or vim.bo[event.buf].fixeol
    vim.lsp.buf_attach_client(event.buf, clients[root])
    vim.bo[event.buf].omnifunc = 'v:lua.vim.lsp.omnifunc'
  end
end

vim.api.nvim_create_autocmd('FileType', { pattern = 'foo', group = vim.api.nvim_create_augroup('foo', {}), callback = attach })
