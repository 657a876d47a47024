//! Spellings give the clean text's function, and what is ambiguous says where and why.

use zeroset::{Context, Error, Function};

use crate::oracle::{product, whole};
use crate::random::seeded;
use crate::roots::function;

fn canonical(text: impl AsRef<[u8]>, variables: Option<&str>) -> zeroset::Result<String> {
    let ctx = &mut Context::new();
    Function::parse(ctx, text, variables)?.to_text(ctx)
}

fn all_read_as(wanted: &str, variables: Option<&str>, spellings: &[&str]) {
    for text in spellings {
        assert_eq!(canonical(text, variables).as_deref(), Ok(wanted), "{text:?}");
    }
}

#[test]
fn every_language_spells_the_same_polynomial() {
    let spellings = [
        "x**2 - 1.5*x + .5",
        "x**2.0 - 3/2*x + 1/2",
        "np.power(x, 2) - Rational(3, 2)*x + 500_000e-6",
        "lambda x: x*x - 1.5*x + 0.5",
        "pow(x, 2) - 1.5f*x + 0x1p-1; // two roots",
        "/* C */ std::pow(x,2.) - 1.5L * x + 5e-1",
        "POW(x,2) - 1.5*x + 0.5",
        "x**2 - 1.5D0*x + &\n & 0.5_dp ! Fortran",
        "x**2 - 15.d-1*x &\n + 0.5_8",
        "x^2 - 3//2*x + 1//2",
        "x -> x^2 - 1.5f0x + 1 // 2 #= Julia =#",
        "f = @(x) x.^2 - 1.5.*x ...\n + 1./2 % MATLAB",
        "f[x_] := Power[x, 2] - 3/2 x + 5*^-1 (* Mathematica *)",
        "x^2 - 1.5`20 x == -1/2",
        r"$x^{2} - \frac{3}{2} x + \tfrac12$",
        r"\[ \left(x - 1\right) \cdot \left(x - \dfrac{1}{2}\right) = 0 \]",
        r"f(x) &= x^2 - \frac{3\,x}{2} + 2^{-1} \\",
        "x² − 1.5·x + ½",
        "𝑥² – 3⁄2×𝑥 + 2⁻¹",
        "ｘ＾２－１．５ｘ＋０．５",
        "(x-1)(x-0.5)",
        "return x*x-1.5f*x+1.0f-0.5f;",
        "x^2 - 15f-1*x + 1f0/2 #= a #= b =# c =#",
        "x^2 (* a (* b *) c *) - 1.5x + 0.5\n%{\nblock\n%}",
        "      x**2 - 1.5*x\n     & + 0.5",
        r"\mathrm{x}^2 - \frac{3}{2}x + 0.5",
        "x(x - 1.5) + 0.5",
        "p(x) = x^2 + 0.5 = 1.5x",
        "\u{feff}# title\r\n\r\n  x^2 -\r\n 1.5x\u{a0}+ 0.5 ;\r\n",
        "(x^2\n - 1.5x\n + 0.5)",
        "x^2\n - 1.5x\n + 0.5;",
        "x^2 + 0.5\n= 1.5x",
        "x^2 - 1.5*x \\\n + 0.5",
    ];
    all_read_as("x^2 - 3/2*x + 1/2", None, &spellings);
    all_read_as("x^2 - 3/2*x + 1/2", Some("x"), &spellings);
    assert_eq!(canonical(b"x\xb2 \x96 1.5\xd7x + \xbd # caf\xe9", None).unwrap(), "x^2 - 3/2*x + 1/2");
}

#[test]
fn precedence_is_that_of_mathematics() {
    all_read_as("-x^2 + 512", None, &["-x^2 + 2^3^2", "512 - x^2", "2^9 + -x**2", "512 - - -x²", "1024/2 - x^(3-1)"]);
    all_read_as("1/2*x", None, &["1/2x", "1/2 x", "x/2", "2^-1x", "x/4*2", "x/(1+1)", "(-1)^(10^30) x/2", "0^0 x/2"]);
}

#[test]
fn equations_end_at_semicolons_or_at_line_breaks() {
    all_read_as(
        "x*y - 1; x + y",
        None,
        &[
            "x y = 1; x + y",
            "xy - 1\n\nx +\ny\n",
            "x*y\n-1;\nx+y;",
            "f(x, y) = xy - 1\rg(x, y) = y + x",
            "x y == 1 && x + y == 0",
        ],
    );
}

#[test]
fn variables_are_found_in_natural_order() {
    let names = |text: &str, variables: Option<&str>| {
        Function::parse(&mut Context::new(), text, variables).unwrap().variable_names().join(" ")
    };
    assert_eq!(names("x10 + x2 + B + a + λ", None), "a B x2 x10 λ");
    assert_eq!(names(r"x[1] + x(2) + x₃ + x_{4} + x_1 + \theta", None), "x1 x2 x3 x_4 θ");
    assert_eq!(names("t + tt + speed", None), "speed t tt");
    assert_eq!(names(r"x[[1]] + x[[2]] + \[Alpha]", None), "x1 x2 α");
    assert_eq!(names("7", None), "x");
    assert_eq!(names("e^2 + i", Some("i, unused,e")), "i unused e");
    assert_eq!(canonical("2ab^2 + e", Some("b,a,e")).unwrap(), "variables: b, a, e\n2*b^2*a + e");
    assert!(matches!(canonical("x", Some("x,x")), Err(Error::Argument(cause)) if cause.contains("twice")));
}

#[test]
fn what_is_ambiguous_or_wrong_names_its_place_and_cause() {
    let cases = [
        ("x - 1,5", 1, 6, "decimal comma"),
        ("x - 1 000", 1, 7, "two numbers"),
        ("x - 1\u{202f}000", 1, 7, "two numbers"),
        ("x^2\r\n  - 2", 2, 3, "starts with a sign"),
        ("x - 1\ny - 2;", 2, 1, "expected `;`"),
        ("d + 2d+1", 1, 5, "exponent"),
        ("x - 5!", 1, 6, "factorial"),
        ("d1 + 2d1", 1, 6, "exponent"),
        ("x-2.f+1", 1, 5, "exponent"),
        ("2d+3c", 1, 2, "exponent"),
        ("x - 0x10", 1, 5, "another base"),
        ("x^2_i", 1, 4, "subscript"),
        ("x^{2}_{1}", 1, 6, "subscript"),
        ("x.^2.^3", 1, 6, "MATLAB"),
        ("      x**2\n     * - 2", 2, 6, "column 6"),
        ("S(1)/3*x", 1, 1, "unknown function"),
        ("(double)2*x", 1, 2, "not supported"),
        ("x - NaN", 1, 5, "not supported"),
        (r"2\frac{1}{2}x", 1, 2, "mixed number"),
        ("y(x) = x^2 - y", 1, 1, "name the function"),
        ("x % 2", 1, 3, "remainder"),
        ("x - 2 // 2 roots", 1, 7, "division"),
        ("1.2.3x", 1, 4, "two numbers"),
        ("x 2", 1, 3, "operator"),
        ("(x + 1", 1, 1, "never closed"),
        ("(x]", 1, 3, "expected `)`"),
        ("x)", 1, 2, "closes no"),
        ("λ +", 1, 4, "equation ends"),
        ("x * / 2", 1, 5, "expected a number"),
        ("# nothing\n", 2, 1, "empty"),
        ("x = 1 = y", 1, 7, "`=`"),
        ("x, y", 1, 2, "comma"),
        ("x/(2-2)", 1, 2, "by zero"),
        ("x - y + i", 1, 9, "one variable"),
        ("x + log(0)", 1, 5, "no real number"),
        ("x + (-8)^(1/3)", 1, 9, "no real number"),
        ("x/sin(pi)", 1, 2, "by zero"),
        ("sin x^2", 1, 1, "brackets"),
        ("sin x/2", 1, 1, "brackets"),
        ("sin pi*x", 1, 1, "brackets"),
        (r"\sin\frac{\pi}{2}x", 1, 1, "brackets"),
        ("|2|x|-1|", 1, 3, "bar"),
        ("sinx - 0.5", 1, 1, "two names"),
        ("x^((1 + sqrt(2))(sqrt(2) - 1))", 1, 2, "whole"),
        ("sin^-1(x)", 1, 4, "inverse"),
        ("log(x, 2)", 1, 6, "one argument"),
        ("min(x)", 1, 6, "second argument"),
        (r"\sqrt[3]{x}", 1, 1, "index"),
        ("foo(x)", 1, 1, "unknown function"),
        ("pow(x)", 1, 6, "second argument"),
        ("x ? 1", 1, 3, "unexpected character"),
        (r"\frac{1}", 1, 9, "frac"),
        ("x /* open", 1, 3, "never closed"),
        ("f(x) =", 1, 7, "expected an expression"),
        ("bezier(degrees = [1], points = [0.1, 1])", 1, 33, "no double"),
        ("bspline(degrees = [1], points = [0, 1])", 1, 1, "knots"),
    ];
    for (text, wanted_line, wanted_column, wanted) in cases {
        let error = canonical(text, None).unwrap_err();
        let is_right = matches!(&error, Error::Parse { line, column, cause, .. } if (*line, *column) == (wanted_line, wanted_column) && cause.contains(wanted));
        assert!(is_right, "{text:?}: {error}");
    }
    assert!(canonical("abc", Some("a, ab, bc, c")).unwrap_err().to_string().contains("several products"));
    assert!(canonical("x + z", Some("x, y")).unwrap_err().to_string().contains("unknown name `z`"));
}

#[test]
fn no_equation_ends_inside_brackets() {
    for text in ["2(x + y && z)", r"x exp(y \\ z)", r"\sin{x \\ y}", r"x + \frac{1 \\ y}{2}", r"x + |y \\ y|"] {
        assert!(canonical(text, None).unwrap_err().to_string().contains("inside brackets"), "{text}");
    }
    assert_eq!(canonical(r"2(x) && |y|^2 \\ \frac{x}{2}", None), canonical("2x; abs(y)^2; x/2", None));
}

#[test]
fn powers_equal_repeated_products() {
    let ctx = &mut Context::new();
    seeded(100, |random| {
        let (base, n): (Vec<_>, _) = (
            (0..1 + random.below(5)).map(|_| whole(random.between(-3, 3)) / whole(random.between(1, 4))).collect(),
            random.below(7),
        );
        let wanted =
            function(ctx, &(0..n).fold(vec![whole(1)], |power, _| product(&power, &base))).to_text(ctx).unwrap();
        let terms: Vec<String> = base.iter().enumerate().map(|(k, a)| format!("({a})x^{k}")).collect();
        assert_eq!(canonical(format!("({})^{n}", terms.join("+")), Some("x")).unwrap(), wanted);
        let mixed = format!("({} + x y - 2z^3)", terms.join("+").replace("x^2", "y^2"));
        assert_eq!(
            canonical(format!("{mixed}^{n}"), Some("x,y,z")),
            canonical(format!("1{}", mixed.repeat(n)), Some("x,y,z"))
        );
    });
    let many: String = (1..=70).map(|k| format!("+ x{k}")).collect();
    assert_eq!(canonical(format!("({many})^2"), None), canonical(format!("({many})({many})"), None));
}

#[test]
fn no_soup_of_tokens_panics_and_what_parses_prints_back() {
    let pieces: Vec<&str> = r"x y 2 0 1.5 1e 0x ( ) [ ] { } + - * / // ^ ** = , ; : @ -> \frac \ pow f _ ² ⁻ ₁ ½ . ... & ! % # ` /* lambda variables bezier degrees points".split(' ').chain([" ", "\n"]).collect();
    seeded(30_000, |random| {
        let text: String = (0..1 + random.below(9)).map(|_| pieces[random.below(pieces.len())]).collect();
        if let Ok(printed) = canonical(&text, None) {
            assert_eq!(canonical(&printed, None).as_ref(), Ok(&printed), "{text:?}");
        }
    });
}

/// Texts that a release has written, which every later one must read.
#[test]
fn stored_texts_keep_their_meaning() {
    let stored = [
        "variables: y, x\n-3/2*y*x^2 + 1; 0",
        "bezier(components = 1, degrees = [1],\n  points = double[0.1, -1e-320],\n  weights = double[1.0, 2.5])",
        "variables: t\nbspline(components = 1, degrees = [1], counts = [2],\n  knots = double[0.0, 0.0, 0.3, 0.3],\n  homogeneous = double[-1.0, 3.0, 1e300, 1.0])",
    ];
    stored.iter().for_each(|text| assert_eq!(canonical(text, None).as_deref(), Ok(*text)));
}
