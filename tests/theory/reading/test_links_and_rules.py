"""Tables of links that look like matrices, labels in a last column, and LaTeX with unusual spacing."""

import pytest

from maxcheck.theory import InputError, Matrix
from maxcheck.theory.reading import parse_matrix

LINKS = "1;1;2;7\n2;2;3;9\n3;1;3;4\n4;3;4;6"


@pytest.mark.parametrize(
    "header",
    [
        "# edge-id; left-stop-id; right-stop-id; length",
        "#link no;Station A;Station B;km",
        "% A network\n% id; first node; second node; minutes",
        "arc;p;q;cost",
        "Lines of the north\nPrinted in May\n\n# edge-id; left-stop-id; right-stop-id; length",
    ],
)
def test_a_table_of_links_is_read_only_as_it_is_told(header):
    text = f"{header}\n{LINKS}"
    with pytest.raises(InputError, match=r"may be links between .* --read-as undirected or --read-as matrix"):
        parse_matrix(text)
    A = Matrix("[0 7 4 0; 0 0 9 0; 0 0 0 6; 0 0 0 0]")
    assert parse_matrix(text, read_as="edges") == A
    assert parse_matrix(text, read_as="undirected") == A + A.transpose()
    assert parse_matrix(text, read_as="matrix") == Matrix("[1 1 2 7; 2 2 3 9; 3 1 3 4; 4 3 4 6]")


@pytest.mark.parametrize("header", ["Stop 1,Stop 2,Depot", "# Stop 1,Stop 2,Depot", "# stop a, stop b, stop c"])
def test_columns_named_after_stops_are_no_links(header):
    assert parse_matrix(f"{header}\n0,12,5\n8,0,3\n4,7,0") == Matrix("[0 12 5; 8 0 3; 4 7 0]")


@pytest.mark.parametrize(
    "text",
    ["0,2,Oslo\n3,0,Bern", "a,b\n0,2,a\n3,0,b", "0 2 v1\n3 0 v2", r"\begin{tabular}{ccl}0&2&a\\3&0&b\end{tabular}"],
)
def test_labels_in_a_last_column_are_named_as_the_cause(text):
    with pytest.raises(InputError, match=r"column 3: .* the last column seems to hold labels"):
        parse_matrix(text)


def test_one_slip_in_a_last_column_is_not_taken_for_labels():
    with pytest.raises(InputError, match=r"'l' is not a number$"):
        parse_matrix("0,2\n3,l")


@pytest.mark.parametrize(
    "text",
    [
        r"\left( \begin {array}{cc} 5&{\frac {1}{2}}\\ \noalign{\medskip}3&4\end {array} \right)",
        "\\begin {equation}\\begin\n{pmatrix}5&1/2\\\\3&4\\end  {pmatrix}\\end {equation}",
        r"\begin{array}{cc}\hline5&1/2\\\hline\hline3&4\\\hline\end{array}",
        r"\begin{tabular}{cc}\toprule[1pt]5&1/2\\\midrule3&4\\\bottomrule\end{tabular}",
        r"\pmatrix{\displaystyle5&1/2\cr3&\quad4\cr}",
    ],
)
def test_a_command_may_be_followed_by_a_space_or_a_digit(text):
    assert parse_matrix(text) == Matrix("[5 1/2; 3 4]")


def test_a_rule_does_not_join_two_numbers():
    with pytest.raises(InputError, match="row 1, column 2"):
        parse_matrix(r"\begin{array}{cc}5&1\hline2\\3&4\end{array}")


def test_a_link_runs_from_left_to_right_wherever_the_columns_stand():
    text = "right node,length,left node\n2,7,1\n3,9,2"
    assert parse_matrix(text, read_as="edges") == Matrix("[0 7 0; 0 0 9; 0 0 0]")
