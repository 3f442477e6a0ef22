package notation

import (
	"slices"
	"strings"
	"testing"

	"corral/internal/model"
)

// notations pairs a text, as people write it, with a plain one of the same meaning.
var notations = []struct{ name, typed, plain string }{
	{"LaTeX on one line", `$\{\dot{x_1}=(x_1^2+x_2^2-\frac{1}{4})x_1,\dot{x_2}=x_1x_2\}$` + "\n$X=[-1,1]^2$.", "a' = (a^2 + b^2 - 1/4) a; b' = a b; a, b in [-1, 1]"},
	{"set builder", `\dot x_1 = x_2, \dot x_2 = -\tfrac12x_1` + "\n" + `X=\{\mathbf{x}\in\mathbb{R}^2\mid 1-x_1^2\ge0, ||x||_2^2\le 3\}.`, "a' = b; b' = -a/2; a^2 <= 1; a^2 + b^2 <= 3"},
	{"sigma", `\dot{x}_n=-n^2x_n+\sum_{i=1}^{3-n}x_ix_{i+n},` + "\nfor $n=1,\\ldots,3$.\n" + `\Phi(x)=\sum_{i=1}^3 x_i^2; \Phi(x) \le 1`, "a' = -a + a b + b c; b' = -4b + a c; c' = -9c; a^2 + b^2 + c^2 <= 1"},
	{"encyclopedia", `{\displaystyle {\begin{aligned}{\frac {\mathrm {d} x}{\mathrm {d} t}}&=\sigma (y-x),\\[6pt]{\frac {\mathrm {d} y}{\mathrm {d} t}}&=xy-\beta y.\end{aligned}}}` + "\nσ = 10, β = 8/3", "x' = 10(y - x); y' = x y - 8/3 y"},
	{"over", `{d^{2}x \over dt^{2}}-\mu (1-x^{2}){dx \over dt}+x=0; \mu = 2`, "x' = v; v' = 2(1 - x^2) v - x"},
	{"array", `\left\{ \begin{array}{rcl} \dot x &=& y \\ \dot y &=& -x \\ && + y^2 \end{array} \right.`, "x' = y; y' = -x + y^2"},
	{"matrices", `\begin{pmatrix} \dot{x}_1 \\ \dot{x}_2 \end{pmatrix} = \begin{pmatrix} x_2 \\ -x_1 \end{pmatrix}; x \in [-3, 3] \times [-2, 2]`, "a' = b; b' = -a; a in [-3, 3]; b in [-2, 2]"},
	{"named field", `\dot{x} = f(x); f(x) = [x_2, -x_1]; \|x\|_\infty \le 1`, "a' = b; b' = -a; a, b in [-1, 1]"},
	{"functions of time", `\dot{v}(t) = v(t)\cdot\left(a-v(t)\right)+I_{\mathrm{app}}` + "\n" + `\(a = 0.25\) and \(I_{\mathrm{app}}=1\)`, "v' = v (1/4 - v) + 1"},
	{"gaps", `\dot x = y \quad \dot y = -x \qquad x \ge 0 & y \ge 0`, "x' = y; y' = -x; x >= 0; y >= 0"},
	{"cases", `\begin{cases} x_{n+1}=1-ax_{n}^{2}+y_{n}\\ y_{n+1}=bx_{n}.\end{cases}` + "\nwhere a = 1.4 and b = 0.3", "x+ = 1 - 1.4 x^2 + y; y+ = 0.3 x"},
	{"step in brackets", "x(k+1) = x(k) + y(k); y(k+1) = y(k) - 2x(k+1)", "x+ = x + y; y+ = y - 2(x + y)"},
	{"step behind", "x_n = 3.7 x_{n-1}(1 - x_{n-1})", "x+ = 3.7 x (1 - x)"},
	{"indexed map", "x_{1,k+1} = x_{2,k}; x_2[k+1] = -x_1[k]^2", "a+ = b; b+ = -a^2"},
	{"raised plus", "x^+ = y; y⁺ = x²", "x+ = y; y+ = x^2"},
	{"ghost cells", `N = 4; \frac{dx_i}{dt} = (x_{i+1} - x_{i-2})x_{i-1} + 8, \quad i = 1, \dots, N` + "\nx_{-1} = x_{N-1}, x_0 = x_N, x_{N+1} = x_1", lorenz96},
	{"periodic", "x[i]' = (x[i+1] - x[i-2]) x[i-1] + 8 for i in 1..4\nperiodic: x", lorenz96},
	{"remainders", "x[i]' = (x[mod1(i+1, 4)] - x[mod1(i-2, 4)]) x[(i+2) % 4 + 1] + 8 for i = 1:4", lorenz96},
	{"Python loop", "N = 4\ndef L96(x, t):\n    d = np.zeros(N)\n    for i in range(N):\n        d[i] = (x[(i + 1) % N] - x[i - 2]) * x[i - 1] + 8\n    return d\nperiodic: x", lorenz96},
	{"MATLAB loop", "N = 2\nfor i = 1:N\n  dx(i) = -i*x(i);\nend\n|x_i| <= 1, i = 1, 2", "a' = -a; b' = -2b; a, b in [-1, 1]"},
	{"fixed ends", "x[i]'' = x[i-1] - 2x[i] + x[i+1] for i in 1..2\nx[0] = 0; x[3] = 0\nx[i], x[i]' in [-1, 1] for i in 1..2", "a' = u; u' = -2a + b; b' = v; v' = a - 2b; a, u, b, v in [-1, 1]"},
	{"two indices", "x[i,j]' = i x[j,i] for i in 1..2, j in 1..2", "a' = a; b' = c; c' = 2b; d' = 2d"},
	{"comprehension", "f = [-k[i] x[i] for i in 1:2]; k[i] = i^2 for i in 1..2; g = [1 - x[i]^2 for i in 1:2]", "a' = -a; b' = -4b; a, b in [-1, 1]"},
	{"product", "x[i]' = prod(x[j] for j in 1..i) for i in 1..3; x1, ..., x3 in [0, 1]", "a' = a; b' = a b; c' = a b c; a, b, c in [0, 1]"},
	{"Julia in place", "function f!(du, u, p, t)\n  x, y = u\n  α, β = p\n  du[1] = dx = α*x - x*y\n  du[2] = dy = β*y\nend\np = [1.5, 8//3]\nx in [0, 1]", "x' = 1.5x - x y; y' = 8/3 y; x in [0, 1]"},
	{"ModelingToolkit", "using ModelingToolkit\n@parameters σ=28.0 β=8/3\n@variables x(t) y(t)\nD = Differential(t)\neqs = [D(D(x)) ~ σ * (y - x),\n  D(y) ~ -β * y]", "x' = v; v' = 28(y - x); y' = -8/3 y"},
	{"declared order", "@polyvar y x\nf = [x, -y^2]", "a' = b; b' = -a^2"},
	{"Python unpacking", "def f(t, state):\n    \"\"\"A flow.\"\"\"\n    x, y = state\n    return np.array([\n        -y,\n        x + a * y\n        - x**2,\n    ])\na, b = 0.2, 1", "x' = -y; y' = x + 0.2y - x^2"},
	{"Python rates", "x, y = state\ndxdt = -y\ndy_dt = x\nreturn [dxdt, dy_dt]", "x' = -y; y' = x"},
	{"Python tuple", "x, y = s\nreturn 10 * (y - x), x * y  # rates\ntime: continuous", "x' = 10(y - x); y' = x y"},
	{"Python angle", "theta, omega = y\ndydt = [omega, -np.sin(theta)]\nangle: theta", "a' = w; w' = -sin(a); angle: a"},
	{"SymPy", "x, y = sp.symbols('x y')\nf = sp.Matrix([y, sp.Rational(1, 2)*x])", "x' = y; y' = x/2"},
	{"MATLAB handle", "f = @(t,a) [a(2); rho*a(1).*a(2)];\nrho = 28;", "x' = y; y' = 28 x y"},
	{"MATLAB function", "function dydt = vdp(t,y)\n%VDP  mu = 1\ndydt = zeros(2,1);\ndydt(1) = y(2);\ndydt(2) = (1-y(1)^2)*y(2);\nend", "x' = y; y' = (1 - x^2) y"},
	{"YALMIP", "clc;clear all\nsdpvar x1 x2 w\nx = [x1;x2];\nf = [-x2\n 6*x1-w*x2];\ninput: 3<=w<=5", "a' = -b; b' = 6a - w b; input: w in [3, 5]"},
	{"Mathematica", `NDSolve[{\[Mu] x''[t] + Sin[x[t]] == 3 10^2, y'[t] == Sqrt[4] Pi}, {x, y}, {t, 20}] (* swing *)` + "\nmu = 2; angle: x", "x' = v; v' = 150 - sin(x)/2; y' = 2 pi; angle: x"},
	{"operators", "der(x) = y; diff(y(t), t, 2) = -x; d/dt z = x; w' = z", "x' = y; y' = v; v' = -x; z' = x; w' = z"},
	{"spelt out", "xdot = y; yddot = -ydot - x", "x' = y; y' = v; v' = -v - x"},
	{"PDF dots", "x˙ 1 = x2\n˙x2 = −x3\nẋ3 = x1", "a' = b; b' = -c; c' = a"},
	{"equation editor", "𝑥′ = 𝜇𝑥𝑦²\n𝑦′ = ½𝑥\nμ = 2", "x' = 2 x y^2; y' = x/2"},
	{"mass", "mẍ + cx' + kx = 0\nm = 2, c = 1, k = 3\n-1 ≤ x, ẋ ≤ 1", "x' = v; v' = -v/2 - 3/2 x; x, v in [-1, 1]"},
	{"small parameter", "eps x' = y - f(x); y' = -x; f(s) = s^3 - s; eps = 0.1", "x' = 10(y - x^3 + x); y' = -x"},
	{"run together", "S' = -βSI; I' = βSI^2 - βS(1 - I)^2; β = 2", "S' = -2 S I; I' = 2 S I^2 - 2 S (1 - I)^2"},
	{"numbered lines", "1. x' = y\n(2) y' = -x,   (2.1)", "x' = y; y' = -x"},
	{"wrapped", "x' = y +\n  x\ny' = -x\n  - y \\\n  - 1\n-1 <= x <= 1\nx^2\n + y^2 <= 4", "x' = y + x; y' = -x - y - 1; x in [-1, 1]; x^2 + y^2 <= 4"},
	{"invisible", "x'\u00a0=\t1\u200b0\u2009y // a\r\ny' = /* b */ x\r", "x' = 10y; y' = x"},
	{"a name of its own wins", "x' = xy; y' = 1; xy = 3", "x' = 3; y' = 1"},
	{"dx over dt as parameters", "dx, dt = 1, 4; x' = dx/dt", "x' = 1/4"},
	{"xdot as an abbreviation", "xdot = 2x; x' = xdot", "x' = 2x"},
	{"D as a state", "D' = D(1 - D)", "x' = x - x^2"},
	{"d in use", "x_1' = -dx_1; d = 6", "x' = -6x"},
	{"a state times two", "x' = x(2)^2", "x' = 4x"},
	{"powers", "x' = -x^2 + 2^-1 x + 2^3^2 + 4^(1/2) + |x|^2 x; y' = x^n(1 - x); n = 2", "x' = -(x x) + x/2 + 514 + x x x; y' = x x - x x x"},
	{"bounds, however typed", "x' = y; y' = z; z' = w; w' = x; x >= -1; 2 >= y >= 0; |2z - 2| <= 4; 3x <= 6; x <= 5; w in [0 1]",
		"x' = y; y' = z; z' = w; w' = x; (x + 1)(2 - x) >= 0; y (2 - y) >= 0; (z + 1)(3 - z) >= 0; w (1 - w) >= 0"},
	{"half lines and rings", "x' = y; y' = x; x in [0, inf); x^2 + y^2 in [1, 4]; |y| >= 1/2", "x' = y; y' = x; x >= 0; x^2 + y^2 >= 1; x^2 + y^2 <= 4; y^2 >= 1/4"},
	{"ball", "x1' = x2; x2' = x1; ‖x‖ ≤ 2", "x' = y; y' = x; x^2 + y^2 <= 4"},
	{"start", "x' = y; y' = x; find: max x\nstart: x(0) = 1,\n y >= 0\nstart: y <= 2", "x' = y; y' = x; find: max x; start: x - 1 = 0, y (2 - y) >= 0"},
	{"inputs", "x' = u1 + u[2]; input: u[1..2] in [-1, 1]", "x' = a + b; input: 1 - a^2 >= 0, 1 - b^2 >= 0"},
	{"state space", "A = [0 1; -k -2]; B = [0; 1]; K = [1 2]; k = 3; dx = A*x + B*u; u = -K*x", "a' = b; b' = -4a - 4b"},
	{"LaTeX matrices", `\dot{x} = \left(\begin{array}{cc} 0 & 1 \\ -2 & -3 \end{array}\right) x + \begin{bmatrix} 0 \\ 1\end{bmatrix} u; input: |u| \le 1`, "a' = b; b' = -2a - 3b + u; input: |u| <= 1"},
	{"NumPy matrix", "A = np.array([[0, 1], [-2, -3]])\ndxdt = A @ x\nx[0] in [0, 1]", "a' = b; b' = -2a - 3b; a in [0, 1]"},
	{"matrix map", "A = [[0, 1], [-2, -3]]; B = [0, 1]; x_{k+1} = Ax_k + B", "a+ = b; b+ = -2a - 3b + 1"},
	{"entry by entry", "A = [0 1; -2 0]; r = [1; 2]; x' = x .* (r - A'*x) - x.^3; sum(x.^2) <= 1", "a' = a (1 + 2b) - a^3; b' = b (2 - a) - b^3; a^2 + b^2 <= 1"},
	{"matrix entries", "A = [0 1; -2 -3]; x[i]' = sum(A[i,j] x[j] for j in 1..2) for i in 1..2", "a' = b; b' = -2a - 3b"},
	{"control affine", `\dot x = f(x) + g(x) u; f(x) = [x_2; -x_1]; g(x) = [0; x_1]; input: |u| <= 1`, "a' = b; b' = -a + a u; input: |u| <= 1"},
	{"quadratic forms", `x1' = x2; x2' = x1; P = [2 0; 0 1]; c = [1; 0]; (x - c)^\top P (x - c) \le 1; x^TPx <= 4; \|x\|^2_2 <= 9; x \in \mathbb{R}^2`,
		"a' = b; b' = a; 2(a - 1)^2 + b^2 <= 1; 2a^2 + b^2 <= 4; a^2 + b^2 <= 9"},
	{"spaces in rows", "p = [10 -2 3]; q = [a b]; a = 1; b = 2\nf = [p(2)*x(2) -q(2)*x(1)]'; x in [-pi pi]", "a' = -2b; b' = -2a; a, b in [-pi, pi]"},
	{"brackets that group", "x' = [1 -x] x + 2[1 - x]; x in [2 (1 - 3), 3 10^2]", "x' = x - x^2 + 2 - 2x; x in [-4, 300]"},
	{"one letter to a command", `\dot x_1 = \frac ab c; \dot y = -\dot x_1y; a = 1; b = 2; c = 3`, "x' = 3/2; y' = -3/2 y"},
	{"accents", `\dot{\hat{x}}_1 = \hat\theta - \hat x_1 + y^*; \hat{\theta} = 2; y^* = 1_000; z̄' = z̄`, "x' = 1002 - x; z' = z"},
	{"equations side by side", "ẋ = y ẏ = -x dz/dt = 1", "x' = y; y' = -x; z' = 1"},
	{"numbered with letters", "x' = y   (1a)\ny' = (1 + x)  (2)\n + y, (2b)", "x' = y; y' = 1 + x + y"},
	{"velocity named", `v = dx/dt; dv/dt = -x; y" + y = 0`, "x' = v; v' = -x; y' = w; w' = -y"},
	{"maps to", `(x, y) \mapsto (1 - x^2 + y, x)`, "x+ = 1 - x^2 + y; y+ = x"},
	{"loop over the steps", "for n = 1:10\n  x(n+1) = 1 - x(n)^2 + y(n);\n  y(n+1) = x(n);\nend", "x+ = 1 - x^2 + y; y+ = x"},
	{"recurrence of parameters", "k[1] = 1; k[i+1] = 2 k[i] for i in 1..2; y[n+1] = k[3] y[n]", "y+ = 4y"},
	{"index between bounds", `\dot x_i = i x_i, 1 \le i \le 2`, "a' = a; b' = 2b"},
	{"default arguments", "def f(x, y, mu=2): return y, -mu*x\ntime: continuous", "x' = y; y' = -2x"},
	{"static vector", "p = Dict(:a => 2)\nreturn SVector(u[2], -a*u[1])\ntime: continuous", "x' = y; y' = -2x"},
	{"Mathematica rules", "D[Subscript[x, 1][t], {t, 2}] == -a Subscript[x, 1][t] /. {a -> 3}", "x' = v; v' = -3x"},
	{"captions", "theta in (0, 1)\nModel: theta' = a\nParameters: a = 2", "x' = 2; x in [0, 1]"},
	{"falling chain", "x' = y; y' = x; 1 >= x, y >= -1", "x' = y; y' = x; x, y in [-1, 1]"},
	{"shared bounds in a set", `x_1' = x_2; x_2' = x_1; X = \{(x_1,x_2) \mid -1 \le x_1, x_2 \le 1\}`, "a' = b; b' = a; a, b in [-1, 1]"},
	{"upright d", `\frac{{\rm d}x}{{\rm d}t} = -x~y \\ \partial_t y = x` + "\n-----\nx <= 1", "x' = -x y; y' = x; x <= 1"},
	{"column of rates", `\frac{d}{dt}\begin{pmatrix} x \\ y \end{pmatrix} = \begin{bmatrix} 0 & 1 \\ -1 & 0 \end{bmatrix}\begin{bmatrix} x \\ y \end{bmatrix}`, "x' = y; y' = -x"},
	{"transposed rows", `[\dot x, \dot y]^T = (y, -x)^\top`, "x' = y; y' = -x"},
	{"MATLAB column index", "dy(1,1) = y(2); dy(2,1) = -1", "x' = y; y' = -1"},
	{"quadratic form in a rate", "P = [2 0; 0 1]; v = [x; y]; x' = y; y' = v^T P v + y", "x' = y; y' = 2x^2 + y^2 + y"},
	{"arcs", "a' = 1; b' = 1; angle: a, b; |a| <= pi/2; 0 <= b <= 3pi/2; find: max sin(a); start: a = pi/6",
		"a' = 1; b' = 1; angle: a, b; 2cos(a) >= 0; sin(b) - cos(b) + 1 >= 0; find: max sin(a); start: sin(a) = 1/2, cos(a) = sqrt(3)/2"},
	{"a setting after a continued line", "x' = x ...\nfind: max mean x \\", "x' = x; find: max mean x"},
	{"field inside its solver", "[t, y] = ode45(@(t,y) [y(2); -y(1)], [0 20], [2; 0]);", "x' = y; y' = -x"},
	{"parameters passed by name", "a = 2\ndef f(t, x, a):\n  return [a*x[0]]\nsolve_ivp(lambda t, x: f(t, x, a), T, x0)", "x' = 2x"},
	{"root of squares", `x' = y; y' = x; 1/2 <= sqrt(x^2 + y^2/4) <= sqrt(2); \sqrt{(x - 1)^2 + 2y^4} \le 3`, "x' = y; y' = x; x^2 + y^2/4 >= 1/4; x^2 + y^2/4 <= 2; (x - 1)^2 + 2y^4 <= 9"},
	{"diamond", "x' = y; y' = x; 2 >= |x - 1| + abs(y)", "x' = y; y' = x; x - 1 + y <= 2; x - 1 - y <= 2; 1 - x + y <= 2; 1 - x - y <= 2"},
	{"reversed field", "f = -[x2 - x1, -a x1^2]; a = 2", "a' = a - b; b' = 2a^2"},
	{"reversed family", "f = -[i x[i] + 1 for i in 1:2]", "a' = -a - 1; b' = -2b - 1"},
	{"negative matrix", "A = -[1 2; 3 -4]; x' = A x", "a' = -a - 2b; b' = -3a + 4b"},
	{"endless steps", "x_{n+1} = 1 - x_n^2 + y_n\ny_{n+1} = 0.3 x_n,  n = 0, 1, 2, …\nx, y in [-2, 2]", "x+ = 1 - x^2 + y; y+ = 0.3 x; x, y in [-2, 2]"},
	{"endless steps, in LaTeX", `$x_{k+1} = 3 x_k (1 - x_k), \quad k = 0, 1, \ldots.$`, "x+ = 3x (1 - x)"},
	{"backticks", "x` = y\n`y' = -z`\nz`` = x", "x' = y; y' = -z; z'' = x"},
	{"a letter for the cross", "x' = y; y' = z; z' = x; (x, y, z) in [0, 1] x [0, 2]x[0, 3]", "x' = y; y' = z; z' = x; x in [0, 1]; y in [0, 2]; z in [0, 3]"},
	{"both ends at once", "N = 2; x[i]' = x[i-1] + x[i+1] for i in 1..N; x[0] = x[N+1] = 3", "a' = b + 3; b' = a + 3"},
	{"both ends at once, in LaTeX", `N = 2; \dot x_i = x_{i-1} + x_{i+1}, i = 1, \dots, N; x_0 = x_{N+1} = 3`, "a' = b + 3; b' = a + 3"},
	{"addition formulas", `a' = \sin(a - 2b + \pi/2); b' = \cos^2 b; angle: a, b; a \in [0, 2\pi)`,
		"a' = cos(a) (cos(b)^2 - sin(b)^2) + 2 sin(a) sin(b) cos(b); b' = cos(b) cos(b); angle: a, b"},
}

const lorenz96 = "a' = (b - c) d + 8; b' = (c - d) a + 8; c' = (d - a) b + 8; d' = (a - b) c + 8"

func TestNotations(t *testing.T) {
	for _, c := range notations {
		t.Run(c.name, func(t *testing.T) {
			if got, want := mustParse(t, c.typed), mustParse(t, c.plain); !samePolynomials(got, want) {
				t.Errorf("got  %s\nwant %s", summary(got), summary(want))
			}
		})
	}
}

func TestPlainTexts(t *testing.T) {
	for text, want := range map[string]string{
		"mu = 10 in [0, 20]\nx' = 2y\ny' = -0.8x - mu (x^2 - 0.21) y\nx, y in [-1.1, 1.1]": "x' = 2*y; y' = -0.8*x + 2.1*y - 10*x^2*y; 1.21 - x^2 >= 0; 1.21 - y^2 >= 0",
		"z+ = 8/3 z; z in [1, 3]":                    "z+ = 8/3*z; -3 + 4*z - z^2 >= 0",
		"x' = sqrt(8) pi x - 1e-3":                   "x' = -0.001 + 2*pi*sqrt(2)*x",
		"a' = 2; angle: a":                           "sin(a)' = 2*cos(a); cos(a)' = -2*sin(a); -1 + sin(a)^2 + cos(a)^2 = 0",
		"a+ = 2a; angle: a":                          "sin(a)+ = 2*sin(a)*cos(a); cos(a)+ = -sin(a)^2 + cos(a)^2; -1 + sin(a)^2 + cos(a)^2 = 0",
		"x'' = -x; x^2 + x'^2 = 1; find: max mean x": "x' = x'; x'' = -x; -1 + x^2 + x'^2 = 0",
		"x' = t u; input: |u| <= 2; find: attraction; horizon: 1; target: x in [1, 1]": "x' = u*t; target: -1 + x = 0; input: 4 - u^2 >= 0",
	} {
		if got := summary(mustParse(t, text)); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestSampleForms(t *testing.T) {
	const box = "; x, y in [-1.1, 1.1]; degree: 12"
	plain := map[string]string{
		"second-order": "x' = v; v' = -1.6x - 10(x^2 - 0.21) v; x in [-1.1, 1.1]; v in [-2.2, 2.2]; degree: 12",
		"family":       "a' = (a^2 + b^2 - 1/4) a; b' = (b^2 + c^2 - 1/4) b; c' = (b^2 + c^2 - 1/4) c; a, b, c in [-1, 1]; degree: 6",
	}
	for name, text := range samples(t, "testdata/forms/*.txt") {
		if plain[name] == "" {
			plain[name] = "x' = 2y; y' = -0.8x - 10(x^2 - 0.21) y" + box
		}
		if got, want := mustParse(t, text), mustParse(t, plain[name]); !samePolynomials(got, want) || got.Settings.Degree != want.Settings.Degree {
			t.Errorf("%s is read as %s, at degree %d", name, summary(got), got.Settings.Degree)
		}
	}
}

func TestBurgersAsAFamily(t *testing.T) {
	family, written := samples(t, "../../examples/burgers.txt")["burgers"], samples(t, "testdata/burgers.txt")["burgers"]
	if !samePolynomials(mustParse(t, family, "N=16", "phi0=10000"), mustParse(t, written)) {
		t.Error("the family differs from the equations written out")
	}
}

func TestGuessesGetANotice(t *testing.T) {
	for text, want := range map[string]string{
		"x' = 1/2x":                              "1:8: Only 2 is read as the divisor",
		"x' = x/R C; R = 1; C = 2":               "1:8: Only R is read as the divisor",
		"x' = (1 + x)2":                          "1:13: This 2 is read as a factor",
		"x' = a(x); a = 2":                       "1:6: a(x) is read as a product",
		"x' = 2 x 10^3":                          "1:8: This x is read as a name",
		"x' = x^1/2":                             "1:8: Only this 1 is read as the exponent",
		"x' = 1 -- x":                            "1:8: These two minus signs are read as a plus",
		"x' = m; m = 2 kg; k = 3; g = 10":        "1:15: kg is read as a factor",
		"x' = y; y' = x; L = 2; 0 <= x, y <= L":  "1:32: This is read as a constraint of its own",
		"x' = y; y' = x\n0 <= x^2\n  - y^2 <= 1": "3:3: This line is read as a statement of its own",
		"x' = y y' = x":                          "1:8: A new equation is read as starting here",
		"x' = x(2)":                              "1:6: x(2) is read as a product",
		"x' = 2e-1 + e; e = 1":                   "1:6: 2e-1 is read as one number",
		"x' = x; x < 1":                          "1:9: The boundary is read as part of the set",
		"x' = x; degree: 5":                      "1:17: The degree must be even, and is raised to 6",
		"x' = x; degree = 6":                     `1:9: This is read as the setting "degree"`,
		"x' = x; steps: 2, 1":                    "1:9: The key steps has an effect only with sparsity: term",
		"x' = x; d = 6":                          "1:9: d is not used",
		"x1' = x1; d = 6":                        "1:11: d is not used",
		"x_1' = x_1; d = 6":                      "1:13: d is read as the order of the relaxation, so the degree is 12",
		"x' = x; x0 = 1":                         "1:9: x0 is not used. A set of initial states",
		"x' = y; y = -x; x, y in [-1, 1]":        "1:9: y is read as an abbreviation",
		"x' = y; y' = x; xy = 1":                 "1:17: xy is read as a new name",
		"f = [x(2)\n-x(1)]":                      "2:1: This line is read as a new entry",
	} {
		if got := model.Faults(mustParse(t, text).Notices).Error(); !strings.Contains("\n"+got, "\n"+want) {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
	if notices := mustParse(t, "x' = 8/3 x + 1/2 (x - 1) + x/2*x").Notices; notices != nil {
		t.Errorf("a plain text has notices: %v", model.Faults(notices))
	}
}

func TestAFixedEndIsNotShownAsAnInitialValue(t *testing.T) {
	if got := mustParse(t, "x[i]' = x[i-1] for i in 1..2; x[0] = 1").Reading; !slices.Contains(got, "x_{0} = 1") {
		t.Errorf("got %q", got)
	}
}

func TestTitles(t *testing.T) {
	for text, want := range map[string]string{
		"Example 3.2: Duffing's oscillator (unforced)\nx' = x": "Example 3.2: Duffing's oscillator (unforced)",
		"Example: Van der Pol\nx' = x":                         "Example: Van der Pol",
		"Rössler, Lorenz-96\n\nx' = x":                         "Rössler, Lorenz-96",
		"TITLE : a; b = 1 # c\nx' = b":                         "a",
		"x' = x\ntitle: =1+1; <b>\\input{x} 5% #1\x1b\u202e":   `=1+1; <b>\input{x} 5% #1`,
	} {
		if got := mustParse(t, text).Title; got != want {
			t.Errorf("%q has the title %q", text, got)
		}
	}
}

func TestDecode(t *testing.T) {
	for source, want := range map[string]string{
		"\xef\xbb\xbfa\r\nb\rc": "a\nb\nc",
		"\xff\xfex\x00\x32\x20": "x′",
		"\xfe\xff\x00x\x20\x32": "x′",
		"x\x92 # \xce\xbc":      "x\uFFFD # μ",
	} {
		if got := Decode([]byte(source)); got != want {
			t.Errorf("%q gives %q, not %q", source, got, want)
		}
	}
}
