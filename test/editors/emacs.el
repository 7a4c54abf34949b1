;;; emacs.el --- One editing session, driven through editors/emacs -*- lexical-binding: t -*-

;; What a session sees goes to the file $FOO_RESULT, as JSON.

(require 'json)
(require 'foo-mode)

(defvar seen nil)

(defun see (key value)
  (push (cons key value) seen))

(defun wait-for (what condition)
  (let ((deadline (+ (float-time) 15)))
    (while (not (funcall condition))
      (when (> (float-time) deadline) (error "Timed out waiting for %s" what))
      (accept-process-output nil 0.01))))

(defun move-onto (text)
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun run-session (client)
  "Runs the session with CLIENT, a property list of what differs between Eglot and lsp-mode."
  (let* ((do (lambda (action &rest args) (apply (plist-get client action) args)))
         (names (lambda (method params)
                  (vconcat (mapcar (lambda (symbol) (funcall do :get symbol :name)) (funcall do :request method params)))))
         (document (lambda () (list :uri (funcall do :uri))))
         (outline (lambda () (funcall names "textDocument/documentSymbol" (list :textDocument (funcall document))))))
    (find-file "src/main.foo")
    (font-lock-ensure)
    (see 'comment comment-start)
    (see 'highlights (vconcat (mapcar (lambda (text) (move-onto text) (get-text-property (point) 'face)) '("/*" "def" "f("))))
    (see 'pid (process-id (funcall do :start)))
    (see 'outline (funcall outline))

    (goto-char (point-min))
    (insert "var   typed")
    (save-excursion (insert "\n"))
    (funcall outline)
    (wait-for "a diagnostic" (plist-get client :diagnostic))
    (see 'diagnostic (funcall do :diagnostic))
    (insert ";")
    (see 'edited (funcall outline))
    (see 'search (funcall names "workspace/symbol" '(:query "oth")))

    (move-onto "y)")
    (let* ((params (list :textDocument (funcall document) :positions (vector (funcall do :position))))
           (link (elt (funcall do :request "textDocument/selectionRange" params) 0))
           selections)
      (dotimes (_ 3)
        (let ((region (funcall do :region (funcall do :get link :range))))
          (push (buffer-substring-no-properties (car region) (cdr region)) selections))
        (setq link (funcall do :get link :parent)))
      (see 'selections (vconcat (nreverse selections))))

    (move-onto "f(")
    (funcall do :rename "renamed")
    (funcall do :format)
    (see 'text (string-trim-right (buffer-substring-no-properties (point-min) (point-max))))
    (set-buffer-modified-p nil)
    (funcall do :stop)
    (with-temp-file (getenv "FOO_RESULT") (insert (json-encode seen)))))

(defun run-eglot ()
  (require 'eglot)
  (run-session
   (list :start (lambda ()
                  (apply #'eglot (eglot--guess-contact))
                  (wait-for "the server" #'eglot-current-server)
                  (jsonrpc--process (eglot-current-server)))
         :request (lambda (method params) (jsonrpc-request (eglot-current-server) (intern (concat ":" method)) params :deferred t))
         :get #'plist-get
         :uri (lambda () (eglot--path-to-uri buffer-file-name))
         :position #'eglot--pos-to-lsp-position
         :region #'eglot--range-region
         :diagnostic (lambda ()
                       (let ((found (car (or eglot--diagnostics (flymake-diagnostics)))))
                         (and found (replace-regexp-in-string "\\`foo[^:]*: " "" (flymake-diagnostic-text found)))))
         :rename #'eglot-rename
         :format #'eglot-format-buffer
         :stop (lambda () (eglot-shutdown (eglot-current-server))))))

(defun run-lsp-mode ()
  (require 'lsp-mode)
  (setq lsp-auto-guess-root t
        lsp-client-packages nil
        lsp-enable-snippet nil
        lsp-restart 'ignore)
  (run-session
   (list :start (lambda ()
                  (lsp)
                  (wait-for "the server" (lambda () (lsp-feature? "textDocument/documentSymbol")))
                  (lsp--workspace-cmd-proc (car (lsp-workspaces))))
         :request #'lsp-request
         :get #'lsp-get
         :uri #'lsp--buffer-uri
         :position #'lsp--cur-position
         :region #'lsp--range-to-region
         :diagnostic (lambda () (let ((found (car (lsp--get-buffer-diagnostics)))) (and found (lsp-get found :message))))
         :rename #'lsp-rename
         :format #'lsp-format-buffer
         :stop (lambda () (lsp-workspace-shutdown (car (lsp-workspaces)))))))
