;;; foo-mode.el --- Major mode for the Foo language -*- lexical-binding: t -*-

;; Version: 0.3.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages

;;; Commentary:

;; Highlighting and comments for Foo.  The mode tells both Eglot and lsp-mode
;; about foo-language-server: start it with `M-x eglot' or `M-x lsp'.

;;; Code:

(require 'cl-lib)
(require 'project)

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

(defconst foo--server-options '(:parametersInNames t)
  "The server's settings.  `imenu' tells overloads apart only by their names.")

(defun foo--root (directory)
  "Return the nearest folder at or above DIRECTORY with a foo.json or a .git."
  (let ((root (locate-dominating-file
               directory
               (lambda (folder)
                 (or (file-exists-p (expand-file-name "foo.json" folder))
                     (file-exists-p (expand-file-name ".git" folder)))))))
    (and root (expand-file-name root))))

(defvar eglot-lsp-context)

(defun foo-find-project (directory)
  "Return the server's project for DIRECTORY if Eglot is asking.
All other commands keep the project that Emacs finds."
  (let ((root (and (bound-and-true-p eglot-lsp-context)
                   (foo--root (file-truename directory)))))
    (and root (cons 'foo root))))

(cl-defmethod project-root ((project (head foo)))
  "Return the folder of PROJECT."
  (cdr project))

(cl-defmethod project-files ((project (head foo)) &optional _directories)
  "Return the files of PROJECT, without those that the project around it ignores.
Eglot watches the folder of each."
  (let* ((root (project-root project))
         (outer (let ((eglot-lsp-context nil)) (project-current nil root))))
    (if outer
        (cl-remove-if-not (lambda (file) (string-prefix-p root (expand-file-name file)))
                          (project-files outer))
      (cl-call-next-method))))

(defun foo--lsp-mode-root ()
  "Return the root that lsp-mode should propose, if this is a Foo buffer."
  (and (derived-mode-p 'foo-mode) (foo--root default-directory)))

(defvar lsp-modeline-code-actions-kind-regex)

;;;###autoload
(define-derived-mode foo-mode prog-mode "Foo"
  "Major mode for the Foo language."
  (setq-local comment-start "// ")
  (setq-local comment-end "")
  (setq-local comment-start-skip "\\(?://+\\|/\\*+\\)[ \t]*")
  (setq-local font-lock-defaults '(foo-font-lock-keywords))
  ;; lsp-mode does not mark the requests for its mode line as automatic, so it
  ;; would offer to sort for as long as the file is unsorted.
  (setq-local lsp-modeline-code-actions-kind-regex "\\`\\(?:quickfix\\|refactor\\)")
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
               (cons 'foo-mode
                     (lambda (&rest _)
                       `(,@foo-server-command :initializationOptions ,foo--server-options)))))

(with-eval-after-load 'lsp-mode
  (add-to-list 'lsp-language-id-configuration '(foo-mode . "foo"))
  ;; lsp-mode has no hook for this.
  (advice-add 'lsp--suggest-project-root :before-until #'foo--lsp-mode-root)
  (lsp-register-client
   (make-lsp-client :new-connection (lsp-stdio-connection (lambda () foo-server-command))
                    :major-modes '(foo-mode)
                    :initialization-options foo--server-options
                    :server-id 'foo-language-server)))

(provide 'foo-mode)

;;; foo-mode.el ends here
