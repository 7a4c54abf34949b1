autocmd BufRead,BufNewFile *.[fF][oO][oO] setfiletype foo
