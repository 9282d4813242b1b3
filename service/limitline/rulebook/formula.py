"""Arithmetic in rule data: parsed once against a whitelist, never passed to `eval`."""

import ast
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import numpy as np

from limitline.messages import say
from limitline.model.names import unknown
from limitline.model.refusal import clip

MAX_LENGTH = 600
_MAX_NODES = 300
_MAX_DEPTH = 40

POINT_NAMES = frozenset({"f_hz", "f_mhz", "angle_deg"})
"""Names that have a value for each point."""
TRACE_NAMES = frozenset(
    {
        "first_hz",
        "last_hz",
        "covers_from_hz",
        "covers_to_hz",
        "centre_hz",
        "span_hz",
        "points",
        "highest_reading",
    }
    | {"rbw_hz", "detector"}
)
"""Names that describe a whole trace, for checks of its settings."""

Variables: TypeAlias = Mapping[str, Any]
_Compiled: TypeAlias = Callable[[Variables], Any]


class FormulaError(ValueError):
    """A formula that cannot be parsed, or cannot be worked out from the values given."""


class Unstated(FormulaError):
    def __init__(self, name: str) -> None:
        super().__init__(say("formula_name_unstated", name=name))
        self.name = name


def _central(values: Any) -> Any:
    """The member nearest the middle of the range; both, where two are equally near."""
    members = np.unique(values)
    distance = np.abs(members - (members[0] + members[-1]) / 2)
    return members[np.isclose(distance, distance.min())]


_FUNCTIONS: dict[str, tuple[int, Callable[..., Any]]] = {
    "abs": (1, np.abs),
    "sqrt": (1, np.sqrt),
    "log10": (1, np.log10),
    "db": (1, lambda ratio: 10 * np.log10(ratio)),
    "power": (1, lambda level: 10 ** (level / 10)),
    "tan_deg": (1, lambda angle: np.tan(np.radians(angle))),
    "atan_deg": (1, lambda ratio: np.degrees(np.arctan(ratio))),
    "min": (2, np.minimum),
    "max": (2, np.maximum),
    "lowest": (1, lambda values: np.fmin.reduce(values, axis=None)),
    "highest": (1, lambda values: np.fmax.reduce(values, axis=None)),
    "central": (1, _central),
    "count": (1, np.size),
}
_CONSTANTS = {"pi": np.float64(np.pi), "c": np.float64(299_792_458)}
_OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide,
    ast.Pow: np.float_power, ast.USub: np.negative, ast.UAdd: np.positive,
    ast.Not: np.logical_not, ast.And: np.logical_and, ast.Or: np.logical_or,
    ast.Lt: np.less, ast.LtE: np.less_equal, ast.Gt: np.greater, ast.GtE: np.greater_equal,
    ast.Eq: operator.eq, ast.NotEq: operator.ne,
}  # fmt: skip


@dataclass(frozen=True)
class Formula:
    text: str
    names: frozenset[str]
    _run: _Compiled

    def __call__(self, variables: Variables) -> Any:
        """The value, which may be an array and may hold NaN or infinity: callers check."""
        try:
            with np.errstate(all="ignore"):
                return self._run(variables)
        except FormulaError:
            raise
        except (TypeError, ValueError, ArithmeticError, IndexError) as error:
            raise FormulaError(say("formula_not_workable", text=clip(self.text, 80))) from error


@lru_cache(maxsize=2048)
def parse(text: str) -> Formula:
    if len(text) > MAX_LENGTH:
        raise FormulaError(say("formula_too_long", most=MAX_LENGTH))
    try:
        tree = ast.parse(text.strip(), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise FormulaError(say("formula_not_arithmetic", text=clip(text, 80))) from None
    if sum(1 for _ in ast.walk(tree)) > _MAX_NODES:
        raise FormulaError(say("formula_too_many_parts", most=_MAX_NODES))
    names: set[str] = set()
    run = _compile(tree, names, 0)
    return Formula(text, frozenset(names), run)


def _compile(node: ast.expr, names: set[str], depth: int) -> _Compiled:
    if depth > _MAX_DEPTH:
        raise FormulaError(say("formula_too_deep", most=_MAX_DEPTH))

    def each(*nodes: ast.expr) -> list[_Compiled]:
        return [_compile(part, names, depth + 1) for part in nodes]

    match node:
        case ast.Constant(value=bool() | str() as constant):
            return lambda _: constant
        case ast.Constant(value=int() | float() as number) if abs(number) < 1e300:
            value = np.float64(number)
            return lambda _: value
        case ast.Name(id=name) if name in _CONSTANTS:
            return lambda _: _CONSTANTS[name]
        case ast.Name(id=name):
            names.add(name)
            return lambda variables: _look_up(variables, name)
        case ast.Call(func=ast.Name(id="given"), args=[ast.Name(id=name)], keywords=[]):
            names.add(name)
            return lambda variables: variables.get(name) is not None
        case ast.Call(func=ast.Name(id=name), args=args, keywords=[]):
            if name not in _FUNCTIONS:
                raise FormulaError(unknown("function", name, _FUNCTIONS))
            arity, function = _FUNCTIONS[name]
            if len(args) != arity:
                raise FormulaError(f"{name}() takes {arity} argument(s).")
            return _apply(function, each(*args))
        case ast.BinOp(op=op, left=left, right=right) if type(op) in _OPERATORS:
            return _apply(_OPERATORS[type(op)], each(left, right))
        case ast.UnaryOp(op=op, operand=operand) if type(op) in _OPERATORS:
            return _apply(_OPERATORS[type(op)], each(operand))
        case ast.Compare(left=left, ops=ops, comparators=rest) if all(
            type(op) in _OPERATORS for op in ops
        ):
            terms = each(left, *rest)
            tests = [_compare(_OPERATORS[type(op)], terms[i : i + 2]) for i, op in enumerate(ops)]
            return _join(ast.And(), tests)
        case ast.BoolOp(op=op, values=values):
            return _join(op, each(*values))
        case ast.IfExp(test=test, body=body, orelse=orelse):
            return _choose(*each(test, body, orelse))
    raise FormulaError(say("formula_part_forbidden", text=clip(ast.unparse(node))))


def _look_up(variables: Variables, name: str) -> Any:
    value = variables.get(name)
    if value is None:
        raise Unstated(name)
    return value


def _apply(function: Callable[..., Any], parts: list[_Compiled]) -> _Compiled:
    return lambda variables: function(*(part(variables) for part in parts))


def _compare(test: Callable[..., Any], parts: list[_Compiled]) -> _Compiled:
    def run(variables: Variables) -> Any:
        sides = [part(variables) for part in parts]
        # A comparison with NaN is false, which would read as "this rule does not apply".
        if any(np.ndim(s) == 0 and not isinstance(s, str) and np.isnan(s) for s in sides):
            raise ValueError
        return test(*sides)

    return run


def _join(op: ast.boolop, parts: list[_Compiled]) -> _Compiled:
    """`and` and `or` stop early, so that `given(x) and x > 0` needs no `x`."""
    deciding = isinstance(op, ast.Or)

    def run(variables: Variables) -> Any:
        values = []
        for part in parts:
            values.append(part(variables))
            if np.ndim(values[-1]) == 0 and bool(values[-1]) is deciding:
                return deciding
        return reduce(_OPERATORS[type(op)], values)

    return run


def _choose(test: _Compiled, yes: _Compiled, no: _Compiled) -> _Compiled:
    def run(variables: Variables) -> Any:
        answer = test(variables)
        if np.ndim(answer) == 0:
            return yes(variables) if answer else no(variables)
        return np.where(answer, yes(variables), no(variables))

    return run
