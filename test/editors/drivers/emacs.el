;;; emacs.el --- The Emacs end of remote-control.ts -*- lexical-binding: t -*-

;; It drives Eglot or lsp-mode, whichever is loaded, through the commands that a user would.
;; An action's value is sent as JSON, so one without a result ends with nil.

(require 'flymake)
(require 'imenu)
(require 'json)
(require 'xref)

(defconst using-eglot (featurep 'eglot))
(defconst start-directory default-directory)

;; Batch mode has nobody to answer questions, and the default time limits are too short for a busy machine.
(setq lsp-auto-guess-root t
      lsp-client-packages nil
      lsp-enable-snippet nil
      lsp-restart 'ignore
      lsp-diagnostics-provider :flymake
      lsp-response-timeout 30
      lsp-imenu-sort-methods '(position)
      eglot-sync-connect t
      jsonrpc-default-request-timeout 30
      make-backup-files nil
      create-lockfiles nil)

(defun rest-a-moment ()
  "Do what Emacs does between commands, which batch mode leaves out."
  (run-hooks 'post-command-hook)
  (mapc #'timer-event-handler (copy-sequence timer-idle-list))
  (accept-process-output nil 0.01))

(defun wait-for (what condition)
  (let ((deadline (+ (float-time) 30)))
    (while (progn (rest-a-moment) (not (funcall condition)))
      (when (> (float-time) deadline) (error "Timed out waiting for %s" what)))))

(defun ask-server (method params)
  (if using-eglot
      (jsonrpc-request (eglot-current-server) (intern (concat ":" method)) params)
    (lsp-request method params)))

(defun wait-for-server ()
  (wait-for "the server" (lambda () (if using-eglot (eglot-managed-p) (bound-and-true-p lsp-managed-mode))))
  (ask-server "workspace/symbol" '(:query "nothing"))
  nil)

(defun move-to (text)
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun move-to-line (line)
  (goto-char (point-min))
  (forward-line (1- line)))

(defun imenu-entries (index)
  "The entries of INDEX, out of their groups and in the order of the text."
  (sort (mapcan (lambda (entry) (if (imenu--subalist-p entry) (imenu-entries (cdr entry)) (list entry))) index)
        (lambda (a b) (< (entry-position a) (entry-position b)))))

(defun entry-position (entry)
  (if (consp (cdr entry)) (cadr entry) (cdr entry)))

(defun current-entries ()
  (imenu-entries (save-excursion (funcall imenu-create-index-function))))

(defun plain-name (label)
  "LABEL without what xref adds: the kind in lsp-mode, the rest of the line in Eglot."
  (string-trim (substring-no-properties label) "\\[[A-Za-z]+\\] \\|var \\|def " ";\\| {}"))

(defun action-evaluate (expression)
  (eval (read expression) t))

(defun action-open (path)
  (find-file (expand-file-name path start-directory))
  (wait-for-server))

(defun action-reload ()
  (revert-buffer t t)
  (wait-for-server))

(defun action-close ()
  (set-buffer-modified-p nil)
  (kill-buffer))

(defun action-save ()
  (save-buffer)
  nil)

(defun action-insertLine (line text)
  (move-to-line line)
  (insert text "\n"))

(defun action-deleteLine (line)
  (move-to-line line)
  (kill-whole-line)
  nil)

(defun action-pasteLine (line)
  (move-to-line line)
  (yank)
  nil)

(defun action-text ()
  (buffer-substring-no-properties (point-min) (point-max)))

(defun action-diagnostics ()
  (rest-a-moment)
  (vconcat (mapcar (lambda (diagnostic)
                     (replace-regexp-in-string "\\`foo[^:]*: " "" (flymake-diagnostic-text diagnostic)))
                   (flymake-diagnostics))))

(defun action-outline ()
  (rest-a-moment)
  (vconcat (mapcar (lambda (entry) (plain-name (car entry))) (current-entries))))

(defun action-jumpToSymbol (name)
  (imenu (or (assoc name (current-entries)) (error "imenu has no %s" name)))
  (line-number-at-pos))

(defun action-search (query)
  (rest-a-moment)
  (vconcat (mapcar (lambda (item) (plain-name (xref-item-summary item)))
                   (xref-backend-apropos (xref-find-backend) query))))

(defun action-selections (text count)
  (move-to text)
  (vconcat (mapcar (lambda (region) (buffer-substring-no-properties (car region) (cdr region)))
                   (if using-eglot (eglot-selections count) (lsp-mode-selections count)))))

(defun eglot-selections (count)
  "Eglot has no command for these, so ask through its connection."
  (let* ((params (list :textDocument (eglot--TextDocumentIdentifier) :positions (vector (eglot--pos-to-lsp-position))))
         (link (list :parent (elt (ask-server "textDocument/selectionRange" params) 0)))
         (to-region (if (fboundp 'eglot-range-region) 'eglot-range-region 'eglot--range-region)))
    (mapcar (lambda (_) (funcall to-region (plist-get (setq link (plist-get link :parent)) :range)))
            (number-sequence 1 count))))

(defun lsp-mode-selections (count)
  (let ((transient-mark-mode t))
    (prog1 (mapcar (lambda (_) (lsp-extend-selection) (cons (region-beginning) (region-end)))
                   (number-sequence 1 count))
      (deactivate-mark))))

(defun action-rename (text name)
  (move-to text)
  (if using-eglot (eglot-rename name) (lsp-rename name))
  nil)

(defun action-format ()
  (rest-a-moment)
  (if using-eglot (eglot-format-buffer) (lsp-format-buffer))
  nil)

(defun action-appearance (texts)
  (font-lock-ensure)
  (list (cons 'comment comment-start)
        (cons 'highlights (vconcat (mapcar (lambda (text) (move-to text) (get-text-property (point) 'face)) texts)))))

(defun action-hint (text)
  "The code action that lsp-mode shows in the mode line while the cursor rests on TEXT."
  (move-to text)
  (setq lsp-modeline-code-actions-segments '(name)
        lsp-modeline--code-actions-string 'unanswered)
  (wait-for "the hint" (lambda () (stringp lsp-modeline--code-actions-string)))
  (string-trim (substring-no-properties lsp-modeline--code-actions-string)))

(defun perform (line)
  (let ((action (append (json-read-from-string line) nil)))
    (condition-case failure
        (let ((value (apply (intern (concat "action-" (car action))) (cdr action))))
          (json-encode (list (cons 'result value))))
      (error (json-encode (list (cons 'failure (error-message-string failure))))))))

(let (line)
  (while (setq line (ignore-errors (read-from-minibuffer "")))
    (set-buffer (window-buffer))
    (princ (format "reply: %s\n" (perform line)))))

(kill-emacs 0)
