"""A release's public names, and whether today's code still serves them.

To write the listing from a checkout:

    PYTHONPATH=../released python tests/release/names.py ../released > names.txt

Under each `[module]` is a name a line, with its parameters if it can be called. A method's are
those given on an instance, and `=...` marks one that is optional.
"""

import ast
import inspect
import sys
from enum import Enum
from importlib import import_module
from inspect import Parameter, Signature
from pathlib import Path
from typing import ParamSpec, TypeVar

PACKAGES = ("bot", "handlers", "operations", "practice", "rules", "scheduler", "storage", "views")
RUN_NOT_IMPORTED = {"__main__", "migrations"}
PROTOCOL_METHODS = {"__call__", "__enter__", "__exit__", "__iter__", "__len__", "__contains__"}
POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
BY_NAME = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def listing(checkout, packages=PACKAGES):
    for file in sorted(file for name in packages for file in (checkout / name).rglob("*.py")):
        parts = file.relative_to(checkout).with_suffix("").parts
        if RUN_NOT_IMPORTED.isdisjoint(parts):
            module = import_module(".".join(parts).removesuffix(".__init__"))
            assert file.samefile(module.__file__), f"Put {checkout} on PYTHONPATH."
            yield f"[{module.__name__}]"
            yield from _module_lines(module, file, packages)


def _module_lines(module, file, packages):
    defined = _defined(ast.parse(file.read_text(encoding="utf-8")))
    for name, is_definition in defined.items():
        value = getattr(module, name)
        if is_definition:
            yield name + _parameters(value)
            yield from _class_lines(name, value, packages) if inspect.isclass(value) else ()
        elif name[0].isupper() and not isinstance(value, TypeVar | ParamSpec):
            yield name
    for name in getattr(module, "__all__", ()):
        if name not in defined:
            value = getattr(module, name)
            is_ours = getattr(value, "__module__", "").partition(".")[0] in packages
            yield name + (_parameters(value) if is_ours and callable(value) else "")


def _class_lines(path, owner, packages):
    members = {}
    for base in reversed(owner.__mro__):
        if base.__module__.partition(".")[0] in packages:
            defined = _defined(ast.parse(inspect.getsource(base)).body[0])
            members |= {name: is_def for name, is_def in defined.items() if is_def or base is owner}
    for name, is_definition in members.items():
        is_method = is_definition and callable(getattr(owner, name))
        yield f"{path}.{name}" + (_parameters(_as_called(owner, name)) if is_method else "")


def _defined(node):
    """Each public name in a module's or class's body, and whether `def` or `class` made it."""
    found = {}
    for statement in node.body:
        if isinstance(statement, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            found[statement.name] = True
        elif isinstance(statement, ast.Assign | ast.AnnAssign):
            targets = getattr(statement, "targets", None) or [statement.target]
            parts = (part for target in targets for part in getattr(target, "elts", [target]))
            found |= {part.id: False for part in parts if isinstance(part, ast.Name)}
    return {n: made for n, made in found.items() if n[0] != "_" or n in PROTOCOL_METHODS}


def _parameters(value):
    """Empty for a class that has no constructor of its own to keep."""
    if inspect.isclass(value) and (issubclass(value, Enum) or vars(value).get("_is_protocol")):
        return ""
    try:
        parameters = list(_current_signature(value).parameters.values())
    except ValueError:
        return ""
    if hasattr(value, "model_fields"):  # pydantic adds options of its own
        parameters = [p for p in parameters if p.kind is p.KEYWORD_ONLY and p.name[0] != "_"]
    while parameters and (last := parameters[-1]).name[0] == "_" and last.default is not last.empty:
        parameters.pop()
    bare = [
        Parameter(p.name, p.kind, default=p.empty if p.default is p.empty else ...)
        for p in parameters
    ]
    return str(Signature(bare)).replace("=Ellipsis", "=...")


def _current_signature(value):
    if hasattr(value, "model_rebuild"):  # until pydantic has built a model, it takes anything
        value.model_rebuild()
    return inspect.signature(value)


def _as_called(owner, name):
    value = getattr(owner, name)
    unbound = not isinstance(inspect.getattr_static(owner, name, None), staticmethod)
    if unbound and inspect.isfunction(inspect.unwrap(value)) and not inspect.ismethod(value):
        return value.__get__(object())
    return value


def broken(lines):
    """Every way in which code written against the listing would now fail."""
    problems, module = [], None
    for line in lines:
        if line.startswith("["):
            path = line.strip("[]")
            try:
                module = import_module(path)
            except Exception as error:
                module = None
                problems.append(f"{path}: cannot be imported ({error!r})")
        elif module:
            try:
                problems += [f"{path}.{line}: {why}" for why in _changes(module, line)]
            except Exception as error:
                problems.append(f"{path}.{line}: is gone ({error!r})")
    return problems


def _changes(module, line):
    dotted, is_callable, parameters = line.partition("(")
    name, _, member = dotted.partition(".")
    value = getattr(module, name)
    if member and not is_callable:
        if not _is_field(value, member) and inspect.isfunction(getattr(value, member)):
            yield "is now a method"
    elif is_callable:
        value = _as_called(value, member) if member else value
        if callable(value):
            yield from _incompatible(_signature(f"({parameters}"), _current_signature(value))
        else:
            yield "can no longer be called"


def _is_field(owner, name):
    """A dataclass's or a model's field need not be an attribute of the class."""
    return any(name in inspect.get_annotations(base) for base in owner.__mro__)


def _signature(parameters):
    return inspect.signature(eval(f"lambda {parameters[1:-1]}: None"))


def _incompatible(old, new):
    was, now = list(old.parameters.values()), list(new.parameters.values())
    old_kinds, kinds = {p.kind for p in was}, {p.kind for p in now}
    places = [p for p in now if p.kind in POSITIONAL]
    named = {p.name: p for p in now if p.kind in BY_NAME}
    always_given = set()
    for place, before in enumerate(was):
        takers = []
        if before.kind in VARIADIC and before.kind not in kinds:
            yield f"{before} is no longer taken"
        if before.kind in POSITIONAL:
            takers = places[place : place + 1]
            moved = takers and before.kind in BY_NAME and takers[0].name != before.name
            if moved or not (takers or Parameter.VAR_POSITIONAL in kinds):
                yield f"{before.name} is no longer argument {place + 1}"
        if before.kind in BY_NAME:
            if before.name in named:
                takers.append(named[before.name])
            elif Parameter.VAR_KEYWORD not in kinds:
                yield f"{before.name} can no longer be given by name"
        if before.default is before.empty:
            always_given |= {taker.name for taker in takers}
    if Parameter.VAR_POSITIONAL in old_kinds:
        for added in places[sum(p.kind in POSITIONAL for p in was) :]:
            yield f"{added.name} takes the first of the extra arguments"
    for after in now:
        required = after.default is after.empty and after.kind not in VARIADIC
        if required and after.name not in always_given:
            yield f"{after.name} is now required"


if __name__ == "__main__":
    print(*listing(Path(sys.argv[1])), sep="\n")
