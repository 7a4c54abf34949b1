-- Starts the language server and talks to it, in every Neovim from 0.7 on.
local M = {}

local TIMEOUT_MS = 10000

local clients_by_root = {}

--- lsp/foo.lua, with the user's changes.
function M.config()
  if vim.lsp.enable then
    return vim.lsp.config.foo
  end
  local base = { name = 'foo', capabilities = vim.lsp.protocol.make_client_capabilities() }
  local defaults = dofile(vim.api.nvim_get_runtime_file('lsp/foo.lua', false)[1])
  return vim.tbl_deep_extend('force', base, defaults, vim.g.foo_lsp or {})
end

-- Neovim 0.7 neither sends its settings nor says that it can be asked for them.
local function send_settings_on_init(config)
  local on_init = config.on_init or function() end
  config.on_init = function(client, ...)
    client.notify('workspace/didChangeConfiguration', { settings = config.settings })
    return on_init(client, ...)
  end
end

-- What vim.lsp.enable does from 0.11 on.
local function attach(buffer, config, root)
  if not (clients_by_root[root] and vim.lsp.get_client_by_id(clients_by_root[root])) then
    config.root_dir = root
    if vim.fn.has('nvim-0.8') == 0 then
      send_settings_on_init(config)
    end
    clients_by_root[root] = vim.lsp.start_client(config)
  end
  if clients_by_root[root] then
    vim.lsp.buf_attach_client(buffer, clients_by_root[root])
    vim.bo[buffer].omnifunc = 'v:lua.vim.lsp.omnifunc'
  end
end

function M.on_foo_buffer(buffer)
  local is_turned_off = vim.lsp.is_enabled and not vim.lsp.is_enabled('foo')
  if is_turned_off or vim.bo[buffer].buftype ~= '' then
    return
  end
  local config = M.config()
  if type(config.cmd) == 'table' and vim.fn.executable(config.cmd[1]) == 0 then
    local advice = ' was not found. Put it on PATH, or set cmd in vim.g.foo_lsp.'
    return vim.notify_once(config.cmd[1] .. advice, vim.log.levels.WARN)
  end
  require('foo.edits').reveal_line_end(buffer)
  if vim.lsp.enable then
    return
  end
  if type(config.root_dir) == 'function' then
    config.root_dir(buffer, function(root)
      attach(buffer, config, root)
    end)
  else
    attach(buffer, config, config.root_dir)
  end
end

local function current_client()
  local clients = vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0)
  for _, client in pairs(clients) do
    if client.name == M.config().name then
      return client
    end
  end
end

--- Asks the current buffer's Foo server, and no other. Returns its response, or tells the user why there is none.
function M.request(method, params)
  local client, buffer = current_client(), vim.api.nvim_get_current_buf()
  if not client then
    vim.notify('The Foo language server is not running for this buffer.', vim.log.levels.ERROR)
    return nil
  end
  local response, reason
  if vim.lsp.enable then
    response, reason = client:request_sync(method, params, TIMEOUT_MS, buffer)
  else
    response, reason = client.request_sync(method, params, TIMEOUT_MS, buffer)
  end
  if response and not response.err then
    return response
  end
  local silence = 'The Foo language server did not answer: ' .. (reason or 'it has stopped')
  vim.notify(response and response.err.message or silence, vim.log.levels.ERROR)
  return nil
end

return M
