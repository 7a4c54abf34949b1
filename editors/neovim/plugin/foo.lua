-- Starts the language server for Foo buffers. `vim.g.foo_lsp` may override any field of lsp/foo.lua.
vim.api.nvim_create_autocmd('FileType', {
  pattern = 'foo',
  group = vim.api.nvim_create_augroup('foo', {}),
  callback = function(event)
    require('foo.client').on_foo_buffer(event.buf)
  end,
})

if vim.lsp.enable then
  vim.lsp.config('foo', vim.g.foo_lsp or {})
  vim.lsp.enable('foo')
end
