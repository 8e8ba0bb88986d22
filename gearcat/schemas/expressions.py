"""Arithmetic on intervals, for the formulas in laws.

A printed "31,5" stands for anything from 31.45 to 31.55. Carrying both ends through a formula gives each law the
tolerance that the printed digits imply.
"""

import ast
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gearcat.schemas import standards

Interval = tuple[float, float]
_Term = Callable[[Sequence[Interval]], Interval]


def _multiply(a: Interval, b: Interval) -> Interval:
    if a[0] >= 0 and b[0] >= 0:  # as nearly all figures are
        return a[0] * b[0], a[1] * b[1]
    products = (a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1])
    return min(products), max(products)


def _divide(a: Interval, b: Interval) -> Interval:
    return (-math.inf, math.inf) if b[0] <= 0 <= b[1] else _multiply(a, (1 / b[1], 1 / b[0]))


def _magnitude(a: Interval) -> Interval:
    return (0.0 if a[0] <= 0 <= a[1] else min(map(abs, a))), max(map(abs, a))


_OPERATORS: dict[type[ast.operator], Callable[[Interval, Interval], Interval]] = {
    ast.Add: lambda a, b: (a[0] + b[0], a[1] + b[1]),
    ast.Sub: lambda a, b: (a[0] - b[1], a[1] - b[0]),
    ast.Mult: _multiply,
    ast.Div: _divide,
}
# Each rises with its argument, so it maps the ends of an interval to the ends of the result.
_FUNCTIONS = {
    function.__name__: function for function in (standards.key_width, standards.over_key, standards.over_keyway)
}


@dataclass(frozen=True)
class Expression:
    names: tuple[str, ...]
    evaluate: _Term  # takes one interval per name


def compile_expression(text: str, first_names: Sequence[str] = ()) -> Expression:
    """Compile names, numbers, + - * / **, abs and the DIN 6885 functions: nothing else, so a profile runs no code.

    >>> compile_expression("q1 - q0").evaluate([(309.0, 310.0), (232.0, 233.0)])
    (76.0, 78.0)
    """
    names = list(first_names)

    def build(node: ast.expr) -> _Term:
        match node:
            case ast.Constant(value=int() | float() as number):
                return lambda _: (number, number)
            case ast.Name(id=name):
                if name not in names:
                    names.append(name)
                index = names.index(name)
                return lambda values: values[index]
            case ast.BinOp() if type(node.op) in _OPERATORS:
                operator, left, right = _OPERATORS[type(node.op)], build(node.left), build(node.right)
                return lambda values: operator(left(values), right(values))
            case ast.BinOp(op=ast.Pow(), right=ast.Constant(value=int() | float() as power)) if 0 < power <= 4:
                base = build(node.left)
                return lambda values: (max(0, base(values)[0]) ** power, max(0, base(values)[1]) ** power)
            case ast.Call(func=ast.Name(id="abs"), args=[argument], keywords=[]):
                signed = build(argument)
                return lambda values: _magnitude(signed(values))
            case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]) if name in _FUNCTIONS:
                function, inner = _FUNCTIONS[name], build(argument)
                return lambda values: (function(inner(values)[0]), function(inner(values)[1]))
        raise ValueError(f"'{ast.unparse(node)}' is not allowed in a law")

    try:
        term = build(ast.parse(text.strip(), mode="eval").body)
    except SyntaxError:
        raise ValueError(f"'{text}' is no formula") from None
    return Expression(tuple(names), term)
