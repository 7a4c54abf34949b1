-- Neovim 0.11 and later find this by its name. For older versions, plugin/foo.lua reads it.
return {
  cmd = { 'foo-language-server', '--stdio' },
  filetypes = { 'foo' },
  root_markers = { 'foo.json', '.git' },
}
