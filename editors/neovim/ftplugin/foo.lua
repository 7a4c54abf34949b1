vim.bo.commentstring = '// %s'
vim.bo.comments = 's1:/*,mb:*,ex:*/,://'

local buffer = vim.api.nvim_get_current_buf()
vim.keymap.set({ 'n', 'x' }, '<Plug>(foo-expand-selection)', require('foo').expand_selection, { buffer = buffer })
if not vim.g.foo_no_mappings then
  vim.keymap.set({ 'n', 'x' }, '<M-o>', '<Plug>(foo-expand-selection)', { buffer = buffer, remap = true })
end

for name, command in pairs({ FooMove = 'foo.moveDeclaration', FooCopy = 'foo.copyDeclaration' }) do
  vim.api.nvim_buf_create_user_command(buffer, name, function(call)
    require('foo').transfer(command, call.args)
  end, { nargs = 1, complete = 'file' })
end

vim.b.undo_ftplugin = 'setlocal commentstring< comments<'
