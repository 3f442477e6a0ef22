// The page's exports, run by the programs that they are for. The CSV says what they must give.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { test } from "node:test";
import { scratch } from "./command";
import { exported, pageTest, provedBound } from "./driver";

const PYTHON = process.env.PYTHON ?? "python3";
const PROBES = [
  [PYTHON, "-c", "import numpy"],
  ["octave-cli", "--version"],
  ["pdflatex", "--version"],
  ["pdftotext", "-v"],
];
const missing = PROBES.find(([program = "", ...args]) => spawnSync(program, args).status !== 0);

function run(program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd: scratch, encoding: "utf8", stdio: "pipe" });
}

function typeset(path: string): string {
  run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", path);
  return run("pdftotext", `${parse(path).name}.pdf`, "-");
}

const OFF_CENTRE = `title: Off centre, 100% $
x' = 2(y + 3)
y' = -0.8(x - 10) - 10((x - 10)^2 - 0.21)(y + 3)
x in [9, 11]
y in [-4, -2]
degree: 12
`;

const NAME = "NumPy and Octave evaluate the functions on arrays, and LaTeX sets the theorem and the picture";

if (missing && !process.env.CI) test(NAME, { skip: `${missing.join(" ")} does not run` });
else {
  pageTest(NAME, async ({ page, openProblem }) => {
    await openProblem(OFF_CENTRE);
    await provedBound(page);
    await page.getByRole("checkbox", { name: "Nullclines" }).check();
    const csv = await exported(page, "CSV");
    assert.match(readFileSync(csv, "utf8"), /^x,y,v,w,/);

    await exported(page, "Python");
    const inPython = `import numpy, corral_functions as f
x, y, v, w = (column.reshape(101, 101) for column in numpy.loadtxt("${csv}", delimiter=",", skiprows=1).T[:4])
print(abs(f.v(x, y) - v).max() / abs(v).max(), abs(f.w(x[0], y[:, :1]) - w).max() / abs(w).max())`;
    await exported(page, "MATLAB");
    const inOctave = `t = csvread('${csv}', 1, 0); column = @(k) reshape(t(:, k), 101, 101);
[v, w] = corral_functions(column(1), column(2));
printf('%g %g', norm(v - column(3), 1) / norm(v, 1), norm(w - column(4), 1) / norm(w, 1))`;
    for (const printed of [run(PYTHON, "-c", inPython), run("octave-cli", "--norc", "--eval", inOctave)]) {
      const isSmall = printed.split(" ").map((error) => Number.parseFloat(error) < 1e-9);
      assert.deepEqual(isSmall, [true, true], printed);
    }

    assert.match(typeset(await exported(page, "LaTeX")), /Off centre, 100% \$.*Theorem/s);
    const picture = readFileSync(await exported(page, "TikZ"), "utf8");
    const figure = join(scratch, "figure.tex");
    writeFileSync(
      figure,
      `\\documentclass{article}\\usepackage{tikz}\\begin{document}\n${picture}\\end{document}`,
    );
    assert.match(typeset(figure), /outer set.*nullcline/s);
  });
}
