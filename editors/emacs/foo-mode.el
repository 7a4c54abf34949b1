;;; foo-mode.el --- Major mode for the Foo language -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages

;;; Commentary:

;; Highlighting and comments for Foo.  The mode tells both Eglot and lsp-mode
;; about foo-language-server: start it with `M-x eglot' or `M-x lsp'.

;;; Code:

(defgroup foo nil
  "The Foo language."
  :group 'languages)

(defcustom foo-server-command '("foo-language-server" "--stdio")
  "The program and arguments that start the language server."
  :type '(repeat string))

(defvar foo-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?/ ". 124b" table)
    (modify-syntax-entry ?* ". 23" table)
    (modify-syntax-entry ?\n "> b" table)
    ;; A caret makes a name of a keyword, as in ^var.
    (modify-syntax-entry ?^ "_" table)
    ;; Foo has no strings and no escapes.
    (modify-syntax-entry ?\" "." table)
    (modify-syntax-entry ?\\ "." table)
    table)
  "Syntax table for `foo-mode'.")

(defconst foo-font-lock-keywords
  '(("\\_<\\(?:var\\|def\\)\\_>" . font-lock-keyword-face)
    ("\\_<var[ \t]+\\(\\^?[A-Za-z_][A-Za-z0-9_]*\\)" 1 font-lock-variable-name-face)
    ("\\_<def[ \t]+\\(\\^?[A-Za-z_][A-Za-z0-9_]*\\)" 1 font-lock-function-name-face))
  "Highlighting for `foo-mode'.")

(defun foo-find-project (directory)
  "Return the project of the nearest foo.json at or above DIRECTORY."
  (let ((root (locate-dominating-file directory "foo.json")))
    (and root (cons 'transient root))))

;;;###autoload
(define-derived-mode foo-mode prog-mode "Foo"
  "Major mode for the Foo language."
  (setq-local comment-start "// ")
  (setq-local comment-end "")
  (setq-local comment-start-skip "\\(?://+\\|/\\*+\\)[ \t]*")
  (setq-local font-lock-defaults '(foo-font-lock-keywords))
  (require 'project)
  (add-hook 'project-find-functions #'foo-find-project nil t))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.[fF][oO][oO]\\'" . foo-mode))

(defvar eglot-server-programs)
(defvar lsp-language-id-configuration)
(declare-function lsp-register-client "ext:lsp-mode")
(declare-function lsp-stdio-connection "ext:lsp-mode")
(declare-function make-lsp-client "ext:lsp-mode")

(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs
               (cons 'foo-mode (lambda (&rest _) foo-server-command))))

(with-eval-after-load 'lsp-mode
  (add-to-list 'lsp-language-id-configuration '(foo-mode . "foo"))
  (lsp-register-client
   (make-lsp-client :new-connection (lsp-stdio-connection (lambda () foo-server-command))
                    :major-modes '(foo-mode)
                    :server-id 'foo-language-server)))

(provide 'foo-mode)

;;; foo-mode.el ends here
