local M = {}

local function nearest_with(names, start)
  local folder, previous = start, nil
  while folder ~= previous do
    for _, name in ipairs(names) do
      if (vim.uv or vim.loop).fs_stat(folder .. '/' .. name) then
        return folder
      end
    end
    folder, previous = vim.fn.fnamemodify(folder, ':h'), folder
  end
end

--- The buffer's project folder, or else its own folder. Each of `markers` is a name or a list of names, and the first
--- that is found decides, as in Neovim's `root_markers`.
function M.find(buffer, markers)
  local folder = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ':p:h')
  for _, marker in ipairs(markers) do
    local root = nearest_with(type(marker) == 'table' and marker or { marker }, folder)
    if root then
      return root
    end
  end
  return folder
end

return M
