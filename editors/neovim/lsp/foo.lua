-- Neovim 0.11 and later find this by its name. For older versions, lua/foo/client.lua reads it.
local program = 'foo-language-server'
-- On Windows npm installs a .cmd file, which a bare name does not find.
if vim.fn.has('win32') == 1 and vim.fn.exepath(program) ~= '' then
  program = vim.fn.exepath(program)
end

return {
  cmd = { program, '--stdio' },
  filetypes = { 'foo' },
  -- In an inner list, the nearest marker wins.
  root_markers = { { 'foo.json', '.git' } },
  root_dir = function(buffer, on_found)
    on_found(require('foo.root').find(buffer, require('foo.client').config().root_markers))
  end,
  -- Neovim's lists show only a symbol's name, so overloads would look the same.
  settings = { foo = { parametersInNames = true } },
  -- Neovim can take edits as an ordered list, but does not always say so. Without the order, a move that fails
  -- halfway could remove a declaration and never add it.
  capabilities = { workspace = { workspaceEdit = { documentChanges = true } } },
  handlers = { ['workspace/applyEdit'] = require('foo.edits').apply },
}
