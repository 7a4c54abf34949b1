"""Prints, as JSON, what Python's own `ast` and `symtable` say about the files below the working folder.

For each file, `assigned` has the places of the names that are assigned at the module's level, and `methods` those of
its methods. `topLevel` has the places of its declarations by name.
`uses` has each plain name that is called or is a base class, with the places that it may mean.
A place is a line and a column in UTF-16 units, both from 0.
"""
import ast
import builtins
import json
import pathlib
import re
import symtable
import sys
import tokenize

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
TABLE_NAMES = {ast.Lambda: 'lambda', ast.GeneratorExp: 'genexpr', ast.ListComp: 'listcomp',
               ast.SetComp: 'setcomp', ast.DictComp: 'dictcomp'}


class Scope:
    def __init__(self, table, outer):
        self.table, self.outer, self.declared, self.imported = table, outer, {}, {}
        self.inner = list(table.get_children())

    def enter(self, node):
        """Newer versions of Python give some comprehensions no table."""
        name = getattr(node, 'name', None) or TABLE_NAMES[type(node)]
        table = next((each for each in self.inner if (each.get_name(), each.get_lineno()) == (name, node.lineno)), None)
        if table:
            self.inner.remove(table)
        return Scope(table, self) if table else self

    def binding(self, name):
        """The scope that binds a name which is used in this one."""
        symbol = self.table.lookup(name)
        if not self.outer or symbol.is_local() and not symbol.is_declared_global():
            return self
        outer = self.outer
        while outer.outer and not (symbol.is_free() and outer.binds_for_inner_scopes(name)):
            outer = outer.outer
        return outer

    def binds_for_inner_scopes(self, name):
        table = self.table
        return table.get_type() == 'function' and name in table.get_identifiers() and table.lookup(name).is_local()


class Reader:
    def __init__(self, path):
        with tokenize.open(path) as file:
            text = file.read()
        self.lines = text.split('\n')
        self.assigned, self.methods, self.uses = [], [], []
        self.module = Scope(symtable.symtable(text, str(path), 'exec'), None)
        self.visit(ast.parse(text), self.module)

    def place(self, node):
        line = self.lines[node.lineno - 1].encode()
        before = line[:node.col_offset].decode()
        if hasattr(node, 'name'):
            before += re.match(r'(async\s+)?\w+\s+', line[node.col_offset:].decode())[0]
        return [node.lineno - 1, len(before.encode('utf-16-le')) // 2]

    def visit(self, node, scope):
        is_class = isinstance(node, ast.ClassDef)
        if is_class or isinstance(node, FUNCTIONS):
            scope.declared.setdefault(node.name, []).append(self.place(node))
            if scope.table.get_type() == 'class' and not is_class:
                self.methods.append(self.place(node))
        if isinstance(node, (ast.Assign, ast.AnnAssign)) and not scope.outer:
            for target in getattr(node, 'targets', None) or [node.target]:
                for name in ast.walk(target):
                    if isinstance(name, ast.Name) and isinstance(name.ctx, ast.Store):
                        self.assigned.append(self.place(name))
                        scope.declared.setdefault(name.id, []).append(self.place(name))
        if isinstance(node, ast.ImportFrom):
            for alias in node.names:
                scope.imported[alias.asname or alias.name] = [node.level, node.module, alias.name]
        used = [node.func] if isinstance(node, ast.Call) else node.bases if is_class else []
        self.uses += [(name, scope) for name in used if isinstance(name, ast.Name)]

        has_scope = is_class or isinstance(node, FUNCTIONS) or type(node) in TABLE_NAMES
        inside = ('body', 'elt', 'key', 'value', 'generators') if has_scope else ()
        self.visit_fields(node, [field for field in node._fields if field not in inside], scope)
        if hasattr(node, 'generators'):
            # The first iterable of a comprehension is evaluated outside it.
            self.visit(node.generators[0].iter, scope)
            node.generators[0].iter = None
        if has_scope:
            self.visit_fields(node, inside, scope.enter(node))

    def visit_fields(self, node, fields, scope):
        for value in (getattr(node, field, None) for field in fields):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST):
                    self.visit(child, scope)

    def describe(self, name, scope):
        try:
            home = scope.binding(name.id)
        except KeyError:
            # The table has a private name of a class in its mangled form.
            return None
        table = home.table
        symbol = table.lookup(name.id) if name.id in table.get_identifiers() else None
        return {
            'name': name.id, 'at': self.place(name), 'scope': str(getattr(table.get_type(), 'value', table.get_type())),
            'isBound': bool(symbol and (symbol.is_assigned() or symbol.is_imported() or symbol.is_parameter())),
            'isBuiltIn': hasattr(builtins, name.id) and '*' not in self.module.imported,
            'declared': home.declared.get(name.id, []), 'imported': home.imported.get(name.id),
        }


def read(path):
    reader = Reader(path)
    uses = [use for use in (reader.describe(*each) for each in reader.uses) if use]
    return {'assigned': reader.assigned, 'methods': reader.methods, 'topLevel': reader.module.declared, 'uses': uses}


json.dump({str(path): read(path) for path in sorted(pathlib.Path().rglob('*.py'))}, sys.stdout)
