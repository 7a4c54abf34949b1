-- Neovim 0.11 and later find this by its name. For older versions, plugin/foo.lua reads it.
return {
  cmd = { 'foo-language-server', '--stdio' },
  filetypes = { 'foo' },
  root_markers = { 'foo.json', '.git' },
  -- Neovim can take edits as an ordered list, but does not always say so. Without the order, a move that fails
  -- halfway could remove a declaration and never add it.
  capabilities = { workspace = { workspaceEdit = { documentChanges = true } } },
}
