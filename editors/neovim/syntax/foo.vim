if exists('b:current_syntax')
  finish
endif

" A caret makes a name of a keyword, as in ^var.
syntax match fooKeyword /\^\@1<!\<var\>/ nextgroup=fooVariable skipwhite skipempty
syntax match fooKeyword /\^\@1<!\<def\>/ nextgroup=fooFunction skipwhite skipempty
syntax match fooVariable /\%(\%(var\|def\)\>\)\@!\^\?\h\w*/ contained
syntax match fooFunction /\%(\%(var\|def\)\>\)\@!\^\?\h\w*/ contained
syntax match fooComment +//.*+ contains=@Spell
syntax region fooComment start=+/\*+ end=+\*/+ contains=@Spell
syntax sync ccomment fooComment

highlight default link fooKeyword Keyword
highlight default link fooVariable Identifier
highlight default link fooFunction Function
highlight default link fooComment Comment

let b:current_syntax = 'foo'
