from random import Random

import pytest

from fhekernel_training.corpus import pipeline, suite, syntax
from fhekernel_training.corpus.identity import ici
from fhekernel_training.families import FAMILIES, java


def test_every_family_expands_and_is_in_one_split():
    corpus = pipeline.build([pipeline.model_written(2)])
    families = [{example.family for example in split} for split in corpus.splits.values()]
    assert len(FAMILIES) >= 250
    assert all(len(split) >= 15 for split in families)
    assert sum(map(len, families)) == len(set.union(*families))


def test_ici_ignores_names_and_constants_but_not_zero_one_or_sharing():
    form = ici(syntax.parse("(+ (* a b) 7)"))
    assert form == ici(syntax.parse("(+ (* x y) 12)"))
    assert form != ici(syntax.parse("(+ (* a b) 1)"))
    assert form != ici(syntax.parse("(+ (* a a) 7)"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(+ (* q p) (* s r) (* t u))", True),
        ("(+ (* (- a b) (- a b)) (* (- d c) (- d c)))", True),
        ("(Vec (+ 9 (* x0 3) y0) (+ 9 (* x1 3) y1))", True),
        ("(* (+ a b) (+ c (* d e)))", True),
        ("(+ (* c a) (* (- 1 c) b))", True),
        ("(+ (* a (pt w)) (* b (pt v)))", False),
        ("(+ (* (- a b) (- a b)) (* (- b c) (- b d)))", False),
    ],
)
def test_suite_kernels_are_recognised_in_any_order(text, expected):
    assert suite.matches(syntax.parse(text)) == expected


def test_vector_operations_become_lanes():
    program = syntax.parse("(VecMul (<< (Vec a b) 1) (VecNeg (Vec c (pt d))))")
    assert syntax.write(program) == "(Vec (* b (- 0 c)) (* a (- 0 (pt d))))"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_users_file_is_thinned_however_it_was_saved(tmp_path, encoding):
    file = tmp_path / "mine.txt"
    file.write_bytes("(- a b) ; a note\r\n\r\n(- x y)\r\n(+ (* a b) (* c d))".encode(encoding))
    corpus = pipeline.build([pipeline.from_file(file)])
    assert [example.text for example in corpus.splits["train"]] == ["(Vec (- a b))"]
    assert corpus.dropped == {"a duplicate": 1, "a suite kernel": 1}


@pytest.mark.parametrize(
    "text", ["(+ a", "(+ a b))", "(/ a b)", "(+ (Vec a b) c)", "(+ a 1.5)", "()"]
)
def test_a_faulty_line_is_named(tmp_path, text):
    file = tmp_path / "mine.txt"
    file.write_text(f"(- a b)\n{text}\n")
    with pytest.raises(ValueError, match=r"mine\.txt:2: "):
        list(pipeline.from_file(file))


def test_no_formula_has_the_counts_of_a_suite_tree():
    texts = [java.FAMILIES["java.full_even_formula"](Random(seed)) for seed in range(400)]
    results = [text.rpartition("new long[]")[2] for text in texts]
    counts = {(text.count("m("), text.count("a(")) for text in results}
    assert {(14, 17), (16, 15)} <= counts
    assert (15, 16) not in counts
