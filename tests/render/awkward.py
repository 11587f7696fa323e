"""Text and maths that are hard to print."""

from fractions import Fraction

from derive.document.blocks import Boxed, Bullets, Display, Figure, Formulas, Heading, Numbered, Paragraph, Table
from derive.document.drawing import Drawing, Path
from derive.document.tex_maths import read_text_with_maths
from derive.maths.tree import Derivative, Equation, Integral, Number, Power, Product, Quotient, Sum, Symbol, Words
from tests.render.sample_papers import maths, measure

SYNTAX = [
    r"R&D 50% a_b #1 $5 C:\temp {x} ~ ^ <a> | end",
    '"quoted" *star* @ref // slashes /* open -- --- `tick` ,, << >> !` ?` ...',
    "= heading",
    "- dash",
    "+ plus",
    "1. first",
    "/ term: yes",
    "[bracket] ] (round); http://example.invalid",
    r"\input{notes} #read('notes') <% 1 %> << 1 >> \end{document}",
    ".leading stop, import include eval std",
]
EUROPEAN = ["Zażółć gęślą Łukasz", "Şükrü Çağrı İnce", "Ștefan Ørsted Straße"]
OTHER_SCRIPTS = ["Nguyễn Thị Hương", "Γιώργος Παπάς", "Мария Иванова", "محمد علي", "李明 さくら", "pump 🙂"]
NO_FONT_HAS = "\U00012000"
LONG_WORD = "Wolfeschlegelsteinhausenbergerdorff" * 5

AUTHORED = [
    r"η_{man} ≤ 30° − m³ φ µ é",
    r"\frac{a,b}{c;d} \dfrac12 \tfrac{(a}{b]} \binom{n}{k} \frac{}{}",
    r"\sqrt[3]{x} \sqrt x_1 \sqrt{,}",
    r'\text{a"b \# \% \_ \{ \$ [x] *y*} \textbf{bold} \textit{it} \text{} \operatorname{erf} x',
    r"\left(\frac12\right. \left\{ a \right| \left[0,1\right) \big(x\Bigr] \left\langle a\right\rangle^2",
    r"x' x''_1 x'^2 30^\circ 30^{\circ}C {}^{14}C x^12 x^{} 0{,}5 1.25",
    r"a\,b\!c\ d\quad e~f\;g\:h \,^2",
    r"{\rm a b} c \mathrm{NPSH}_a \mathbf{v} \mathcal{L} \boldsymbol{\omega} \boxed{x = 1}",
    r"\dot m \ddot{x} \bar{V}^2 \vec v_1 \hat{n}_a^b \overline{AB} \underline{c} \dot{V_1}_2",
    r"a//b /* c -> d <= e != f := @ ` ? ! \# \& \$ \% \_ \{ \| [",
    r"\displaystyle\sum_{i=1}^n \int_0^1 \lim\limits_{x \to 0} \sin^2\theta \tan(\phi) {a+b}^2",
]

_TERMS = Sum(tuple(Product((Number(f"{index}.2345"), Symbol("x", "V_w2")), True) for index in range(1, 16)))
_X = Symbol("x", "x")
WIDE = (
    Display(Equation((_X, _TERMS, measure("12.5 m^3/s")))),
    Display(Equation((_TERMS, Number("0")), "≤"), boxed=True),
    Display(Equation((_X, Quotient(_TERMS, Number("2")), Number("3")))),
    Display(Equation((_X, *(Number("123456.789") for _ in range(14))))),
    Paragraph(("So ", Equation((_X, Quotient(_TERMS, _X), _TERMS)), " and ", LONG_WORD)),
    Paragraph(read_text_with_maths(r"$\frac{" + "a+b+" * 40 + "c}{2}$")),
    Numbered(10, (LONG_WORD,), (Display(Equation((_X, _TERMS))), Display(Equation((_X, _X)))), 2),
    Heading(LONG_WORD, 1),
    Bullets(((LONG_WORD,),)),
    Table(tuple(((LONG_WORD[:60],), ("words " * 14,), (Equation((_X, _TERMS)),)) for _ in range(2)), ("A", "B", "C")),
    Table(tuple(((f"*Row {index}",), (maths("N = [1450 rpm]"),)) for index in range(50)), ("Name", "Value")),
    Formulas(((LONG_WORD, Equation((_X, _TERMS))), ("Wide", Equation((_X, Quotient(_TERMS, _X)))))),
    Figure(Drawing(150, 8, "A frame", (Path(((0, 0), (150, 0), (150, 8), (0, 8)), closed=True),)), (LONG_WORD,)),
    Boxed((LONG_WORD, " and ", Equation((_X, _TERMS)))),
)

EVERY_NODE = Equation(
    (
        Derivative(Symbol("m", "m\N{COMBINING DOT ABOVE}"), Symbol("t", "t")),
        Integral(Power(Symbol("p", "Δp_s,max"), Fraction(3, 4)), _X, Number("0"), Symbol("u", "V′_w2")),
        Words('50% "a" & b_c'),
        measure("123456 ft lbf/s"),
        measure("-1.5e-5 s^2/m^5"),
        measure("80 %"),
        measure("3 mH2O"),
        maths("-atan(1/2)*sin(θ)^2"),
    ),
    "≈",
)
