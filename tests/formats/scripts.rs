//! Scripts and sessions.

use crate::formats::Want::{Gives, Notes, Refused};
use crate::formats::{PLAIN, all, check};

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
            "A = maxplus([3 7.5\n %0 -4])",
            "z = %0;\nA = full(#([3, 7.5; z, -4]));",
            "using MaxPlus\nA = MP([3 15 // 2\n ε -4])",
            "A = [3 15 // 2; mp0 -4]",
            "[3 15 // 2;\n-Inf -4]",
            "[ 3   15/2]\n[         ]\n[-oo   -4 ]",
            "A = [MP(3) MP(7.5); zero(MP) -MP(4)]",
            "A := Matrix(IsMaxPlusMatrix, [[3, 15/2], [-infinity, -4]]);",
            "A = Tropical.([3 7.5; -Inf -4])",
            "const A = Matrix{TropicalF64}([3 7.5; -Inf -4])",
            "julia> A = MP[3 7.5; mp0 -4]\n2×2 (max,+) dense matrix:\n 3 7.5\n . -4",
            "2×2 Matrix{Tropical{Float64}}:\n 3.0ₜ 7.5ₜ\n -Infₜ -4.0ₜ",
            ">> A = [3 7.5; mp_zero() -4]\nA =\n 3 7.5\n -Inf -4",
            "A = [3 7.5 // from the first machine\n -%inf -4]",
            "m <- matrix(c(3, -Inf, 7.5, -4), 2, 2)",
            "m = matrix(c(3L, 7.5, -Inf, -4), ncol = 2, byrow = T)",
            "w <- c(3, -Inf, 7.5, -4)\nm <- matrix(data = w, nrow = 2)",
            "> m <- rbind(c(3, 7.5),\n+ c(-Inf, -4))",
            "cbind(c(3, -Inf), c(7.5, -4))",
            "structure(c(3, -Inf, 7.5, -4), dim = c(2L, 2L))",
            "sage: T = TropicalSemiring(QQ, use_min=False)\nsage: matrix(T, 2, 2, [3, T(15/2), T.zero(), -4])",
            "matrix(QQ, [[3, 15/2], [-infinity, -4]])",
            "[        3      15/2]\n[-Infinity        -4]",
            "import sympy as sp\nM = sp.Matrix([[3, sp.Rational(15, 2)], [-sp.oo, -4]])",
            "Matrix([\n[  3, S(15)/2],\n[-oo,   -4]])",
            "⎡3   15/2⎤\n⎢        ⎥\n⎣-∞   -4 ⎦",
            "!   3.    7.5 !\n! -Inf  -4.  !",
            "\"\"\"A [1 2; 3 4] in a docstring.\"\"\"\nA = [[3, 7.5], [None, -4]]",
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
fn a_toolbox_tells_its_semiring() {
    // A min-plus system is shown negated.
    all(
        Gives("-1 -inf; 0 -2"),
        [
            "A = MI([1 Inf; 0 2])",
            "A = [1 mi0; mi1 2]",
            "A = [1 Inf; 0 2]; B = MI(A)",
            "T = TropicalSemiring(QQ)\nA = matrix(T, [[1, T.zero()], [T.one(), 2]])",
            "T = tropical_semiring(min)\nA = T[1 Inf; 0 2]",
        ],
    );
    check([
        (
            "TropicalMinPlus.([1 3; 0 2])",
            Notes("-1 -3; 0 -2", "read as min-plus"),
        ),
        ("A = [mp0 mi0; 1 2]", Refused("line 1, column 10", "mixes")),
        ("A = [mptop 1; 1 2]", Refused("line 1, column 6", "+inf")),
    ]);
}

#[test]
fn constant_arithmetic_is_exact() {
    check([
        (
            "a = 2, b = a/3; A = [a+b a*b; a - b -b]",
            Gives("8/3 4/3; 4/3 -2/3"),
        ),
        ("p = 3\nc = 2\nA = [p*c]", Gives("6")),
        ("A = [1 -2; 1 - 2 1- 2]", Gives("1 -2; -1 -1")),
        ("A = [-2^2 2^-2; (1 -2)*3 1/2 / 4]", Gives("-4 1/4; -3 1/8")),
        (
            "A = [[0.1 + 0.2, 2**3], [6 / 2//3, 1 + 2*3]]",
            Gives("3/10 8; 9 7"),
        ),
        ("d = 1; d = d + 1; A = [d]; d = 5", Gives("2")),
        ("A = [1/(2-2)]", Refused("line 1", "zero denominator")),
        ("A = [2^0.5]", Refused("line 1", "no exact")),
        ("A = [sqrt(4)]", Refused("line 1, column 6", "formulas")),
        (
            "A = [2(3) 1; 1 1]",
            Refused("line 1, column 7", "found `(`"),
        ),
        (
            "A = [t 1; 1 1]",
            Refused("line 1, column 6", "`t` is not a number"),
        ),
        // In these, + is a maximum, // rounds down, % is a remainder, and the type cuts off.
        ("A = [mp1+5]", Refused("line 1", "max-plus numbers")),
        (
            "d = MP(2); A = [d*3]",
            Refused("line 1", "max-plus numbers"),
        ),
        ("A = np.array([[15//2]])", Refused("line 1", "Python")),
        ("np.array([[2^3]])", Refused("line 1", "Python")),
        ("A <- matrix(c(1,2,3,4),2,by=TRUE)", Gives("1 2; 3 4")),
        (
            "import numpy as np\nA = np.array([[15//2]])",
            Refused("line 2", "Python"),
        ),
        (
            "import numpy as np\nd = 7 % 2\nA = [[d]]",
            Refused("line 3", "computed"),
        ),
        (
            "np.array([[7.5]], dtype=int)",
            Refused("line 1", "change the weights"),
        ),
        (
            "A = [\n 1 3 // 2\n 2 5 // 4\n]",
            Refused("line 2", "Scilab"),
        ),
    ]);
}

#[test]
fn statements_about_other_things_are_passed_over() {
    all(
        Notes(PLAIN, "passes over"),
        [
            "A = [3 7.5; -Inf -4];\n[l, w] = mp_eigen(A); plot(w, 'r-');",
            "n = numel(jobs); names = {'M1'; 'M2'};\nA = [3 7.5; -Inf -4];\nfor k = 1:n\n y(:,k) = A(:,1)';\nend",
            "A = [3 7.5; mp_zero -4];\nX(:, 1) = [0; 0];\nX(:, 2) = mp_multi(A, X(:, 1));",
            "function Z=f(A)\n W = g(A);\n Z = W;\nendfunction\nfunction Z=h(A)\n W = g(A);\nendfunction\nP=#([3 7.5; %0 -4])",
            "def f(x):\n    return x\neps = -np.inf\nA = [[3, 7.5], [eps, -4]]\nmaxplus.eigenvalue(A)",
            "using MaxPlus\nA = MP([3 7.5; mp0 -4])\nλ, w = howard(sparse(A))\nstar(A)",
            "import numpy as np\nA = np.array([[3, 7.5], [-np.inf, -4]])\ny = np.zeros(len(A))\ny[0] = 1\nprint(A @ y)",
            "m <- matrix(c(3, -Inf, 7.5, -4), 2)\nrownames(m) <- c('a', 'b')\nr <- m %*% m",
        ],
    );
    check([
        (
            "A = [1 2; 3 4]; x0 = [0; 1]; x = x0; x = A*x;",
            Notes("1 2; 3 4 | 0 1", "passes over"),
        ),
        (
            "A = [3 7.5; -Inf -4]; B = [0; 1];",
            Notes(PLAIN, "`B` (2×1)"),
        ),
        (
            "A = [3 7.5; -Inf -4]; x = [0; 1]; x = A*x;",
            Notes(PLAIN, "not taken as x(0)"),
        ),
    ]);
}

#[test]
fn a_statement_that_could_change_the_matrix_is_refused() {
    let after = |matrix: &str, lines: &[&str]| -> Vec<String> {
        lines
            .iter()
            .map(|line| format!("{matrix}\n{line}"))
            .collect()
    };
    let matlab = [
        "A(1,2) = 5;",
        "A = A';",
        "A = A + 1;",
        "A += 1",
        "A .= 0",
        "A = 7",
        "[A, b] = f(A);",
        "fill!(A, 0)",
        "for k = 1:2, A(k,k) = 0; end",
        "B = A; B[1] = 0",
        "load data.mat",
        "if c, A = f(); end",
    ];
    all(
        Refused("line 2", "could change"),
        after("A = [1 2; 3 4];", &matlab),
    );
    let python = [
        "A[0][1] = 5",
        "np.fill_diagonal(A, 0)",
        "A.sort()",
        "r = A.pop()",
        "row = A[0]; row[1] = 5",
        "for row in A: row[0] = 1",
        "B = np.add(A, 1, out=A)",
        "A, B = B, A",
        "normalise(A)",
    ];
    all(
        Refused("line 2", "could change"),
        after("A = [[1, 2], [3, 4]]", &python),
    );
    let r = [
        "diag(m) <- 0",
        "m[1, 2] <- 5",
        "m <- t(m)",
        "t(m) -> m",
        "for (i in 1:2) { m[i, i] <- 0 }",
    ];
    all(
        Refused("line 2", "could change"),
        after("m <- matrix(c(1, 2, 3, 4), 2)", &r),
    );
    let constant = [
        "d = f(d);",
        "d += 1;",
        "if c, d = 3; end",
        "if c; d = 3; end",
        "[d, e] = f();",
        "for d = 1:3, end",
    ];
    all(
        Refused("line 3", "`d` is computed or changed"),
        after("d = 2;", &constant)
            .iter()
            .map(|script| format!("{script}\nA = [d 1; 1 1];")),
    );
    check([
        (
            "d = 1;\nfor k = 1:3\nA = [d];\nd = d + 1;\nend",
            Refused("line 4", "could change `d`"),
        ),
        ("A = [1];\nB = [1 t; 2 3];", Refused("line 2", "`t`")),
        ("A = [1 2; 3 4];\nx0 = [0, t];", Refused("line 2", "`t`")),
        (
            "A = [1 2; 3 4]\n5 6",
            Refused("line 2", "end of the statement"),
        ),
    ]);
}

#[test]
fn a_refusal_names_its_cause() {
    check([
        (
            "A = [1 2; 3 4]'",
            Refused("line 1, column 15", "--transpose"),
        ),
        (
            "np.array([[1, 2], [3, 4]]).T",
            Refused("line 1, column 27", "--transpose"),
        ),
        (
            "m <- t(matrix(c(1, 2, 3, 4), 2))",
            Refused("line 1, column 6", "--transpose"),
        ),
        (
            "m <- matrix(c(1, 2, 3), 2, 2)",
            Refused("line 1, column 6", "does not fill"),
        ),
        ("[[1, 2] [3, 4]]", Refused("line 1, column 9", "Julia")),
        ("A = 2*[1 2; 3 4]", Refused("line 1, column 6", "formulas")),
        ("A = -[1 2; 3 4]", Refused("line 1, column 5", "formulas")),
        (
            "A = [1 2; 3 4]/10",
            Refused("line 1, column 15", "formulas"),
        ),
        (
            "m = matrix(c(1, 2, 3, 4), 2) %*% b",
            Refused("line 1, column 30", "formulas"),
        ),
        (
            "A = inv([1 2; 3 4])",
            Refused("line 1, column 5", "formulas"),
        ),
        (
            "A = sparse([1 0; 3 4])",
            Refused("line 1, column 5", "formulas"),
        ),
        (
            "A = zeros(2);\nA(1,2) = 5;",
            Refused("line 1, column 5", "`zeros`"),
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
        (
            "[1 2 3]\n[4 5 6]",
            Refused("line 1", "2 rows and 3 columns"),
        ),
        ("A = [1 2\n3 4", Refused("line 1, column 5", "cut off")),
        (
            "A = [1 2; 3 4 % done]",
            Refused("line 1, column 5", "inside a comment"),
        ),
        ("[]", Refused("line 1", "empty")),
        ("[[[1]]]", Refused("line 1, column 2", "too deep")),
        (
            "A = [1 2; 3 4]; v = [1 2 3]",
            Refused("line 1, column 21", "3 entries"),
        ),
    ]);
}
