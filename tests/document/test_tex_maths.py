import pytest

from derive.document.tex_maths import read_text_with_maths
from derive.document.text import TexMaths
from derive.errors import InputError


@pytest.mark.parametrize(
    ("text", "pieces"),
    [
        ("", ()),
        (r"Take $\eta_o = 0.8$ here.", ("Take ", TexMaths(r"\eta_o = 0.8"), " here.")),
        ("$a$, $b$", (TexMaths("a"), ", ", TexMaths("b"))),
        ("costs $5 and $10", ("costs $5 and $10",)),
        ("from $5-$10 a day", ("from $5-$10 a day",)),
        ("costs $5 if $η ≤ 1$", ("costs $5 if ", TexMaths("η ≤ 1"))),
        (r"\$x\$ and $\$3$", ("$x$ and ", TexMaths(r"\$3"))),
        ("a lone $ and $$ stay", ("a lone $ and $$ stay",)),
        ("$$ H = a $$", (TexMaths("H = a"),)),
        ("$a +\n\nb$", (TexMaths("a + b"),)),
        (r"C:\input & 5 %", (r"C:\input & 5 %",)),
    ],
)
def test_text_is_split_at_maths(text, pieces):
    assert read_text_with_maths(text) == pieces


@pytest.mark.parametrize(
    ("maths", "named"),
    [
        (r"\input{notes}", r"\input"),
        (r"\def\a{b}", r"\def"),
        (r"\text{\input{notes}}", r"\input"),
        (r"\begin{matrix}a\end{matrix}", r"\begin"),
        (r"\alhpa", r"Did you mean \alpha"),
        ("^^5cinput", "^ lacks"),
        (r"\text{^^5c}", "^ cannot"),
        (r"\frac{a}", r"\frac lacks"),
        ("{a", "closing }"),
        (r"\text{a", "closing }"),
        ("a}", "closes nothing"),
        (r"\left(a", r"closing \right"),
        (r"\left a\right)", "needs a bracket"),
        ("a_1_2", "two subscripts"),
        ("5%", r"write \%"),
        (r"a\\b", r"\\ is not"),
        ("{" * 30 + "a" + "}" * 30, "nested"),
        ("a+" * 400 + "a", "limit"),
    ],
)
def test_other_maths_is_refused_by_name(maths, named):
    with pytest.raises(InputError) as refusal:
        read_text_with_maths(f"So ${maths}$.")
    assert named in str(refusal.value)
