//! Matrices pasted from programs.

use crate::Want::{Gives, Refused};
use crate::{PLAIN, all, check};

#[test]
fn each_language_gives_the_same_matrix() {
    all(
        Gives(PLAIN),
        [
            "A = [3 7.5; -Inf -4];",
            "[3, 7.5; -Inf, -4]",
            ">> A = [ 3 7.5 % first [row]\n  -Inf ...\n -4\n];",
            "clear all; e = -Inf;\nA = [3 15/2; e -4];\ndisp(A)",
            "%{\nA = [9];\n%}\nA = [[3 7.5]; [eps -4]]",
            "A = [3 7.5; -%inf -4] // Scilab",
            "julia> A = Rational{Int64}[3//1 15//2; -Inf -4]",
            "[[3, 7.5], [-Infinity, -4]]",
            "Travel times, 2024\n[[3, 7.5], [None, -4]]",
            "import numpy as np\nA = np.array([[3., 7.5],\n  [-np.inf, -4.]], dtype=np.float64)  # done",
            "[[np.float64(3.0), Fraction(15, 2)], [-float('inf'), -4]]",
            "[[ 3.   7.5]\n [-inf -4. ]]",
            "((3, 7.5), (float(\"-inf\"), -4))",
            "{{3, 15/2}, {-Infinity, -4}}",
        ],
    );
    check([
        ("[5]", Gives("5")),
        ("eps = 0; A = [eps 1; 2 3]", Gives("0 1; 2 3")),
        (
            "A = [1 2; 3 4]; x0 = [5; -Inf];",
            Gives("1 2; 3 4 | 5 -inf"),
        ),
        ("v = [5 6]'\nA = [1 2; 3 4]", Gives("1 2; 3 4 | 5 6")),
        ("x = [1 2; 3 4]", Gives("1 2; 3 4")),
        ("A = [1];\nB = [2];", Gives("1\n2")),
    ]);
}

#[test]
fn what_would_change_the_matrix_is_never_skipped() {
    check([
        (
            "A = [1 2; 3 4]'",
            Refused("line 1, column 15", "--transpose"),
        ),
        (
            "np.array([[1, 2], [3, 4]]).T",
            Refused("line 1, column 27", "--transpose"),
        ),
        ("[[1, 2] [3, 4]]", Refused("line 1, column 9", "Julia")),
        ("A = 2*[1 2; 3 4]", Refused("line 1, column 5", "formulas")),
        ("A = -[1 2; 3 4]", Refused("line 1, column 5", "formulas")),
        (
            "A = [1 2; 3 4]/10",
            Refused("line 1, column 15", "formulas"),
        ),
        (
            "A = inv([1 2; 3 4])",
            Refused("line 1, column 5", "formulas"),
        ),
        (
            "A = [1 2; 3 4];\nA(1,2) = 5;",
            Refused("line 2, column 1", "formulas"),
        ),
        (
            "A = [1 - 2; 3 - 4; 5 - 6]",
            Refused("line 1, column 8", "not a number"),
        ),
        (
            "A = [1 2 %0\n 3 4 %0\n]",
            Refused("line 1, column 10", "Scilab"),
        ),
        (
            "[[1, ..., 2], [3, ..., 4]]",
            Refused("line 1, column 6", "left out"),
        ),
        ("[1,,2; 3,4]", Refused("line 1, column 4", "found `,`")),
        ("A = [1 2; 3]", Refused("line 1, column 11", "ragged")),
        (
            "A = [1 2 3; 4 5 6]",
            Refused("line 1, column 5", "not square"),
        ),
        ("A = [1 2\n3 4", Refused("line 2", "cut off")),
        ("[]", Refused("line 1", "empty")),
        ("[[[1]]]", Refused("line 1, column 3", "too deep")),
        (
            "A = [1 2; 3 4]; v = [1 2 3]",
            Refused("line 1, column 21", "3 entries"),
        ),
    ]);
}
