"""A substituted line as a calculator takes it: `pi*0.4*1200/60`, with angles in degrees."""

from derive.maths.printer import Binding
from derive.maths.tree import Call, Expr, Number
from derive.maths.unicode import UnicodePrinter


class ArithmeticPrinter(UnicodePrinter):
    def binding(self, expr: Expr) -> Binding:
        return Binding.ATOM if isinstance(expr, Number) and expr.text[0] != "-" else super().binding(expr)

    def _number(self, expr: Number) -> str:
        return expr.text

    def _call(self, expr: Call) -> str:
        return f"{expr.function}({self(expr.argument)})"

    def symbol(self, base: str, subscript: str) -> str:
        return "pi" if base == "π" else super().symbol(base, subscript)

    def measure(self, number: str, unit: str) -> str:
        return number

    def operator(self, sign: str) -> str:
        return {"×": "*", "−": " - "}.get(sign, f" {sign} ")

    def gap(self) -> str:
        return "*"

    def quotient(self, top: str, bottom: str) -> str:
        return f"{top}/{bottom}"

    def superscript(self, base: str, exponent: str) -> str:
        return f"{base}^{exponent}" if exponent.isdigit() else f"{base}^({exponent})"

    def root(self, inner: str, atomic: bool) -> str:
        return f"sqrt({inner})"


to_arithmetic = ArithmeticPrinter()
