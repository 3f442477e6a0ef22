// Runs before the first paint, inside index.html. It must keep to the syntax of ES5, for the browsers that it turns away.

/** The smallest module with a SIMD instruction, which the solver's kernels need. */
var SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 10, 1, 8, 0, 65, 0, 253, 15, 253, 98,
  11,
];

function isRecent(): boolean {
  return (
    typeof WebAssembly === "object" &&
    WebAssembly.validate(new Uint8Array(SIMD_PROBE)) &&
    "MathMLElement" in window &&
    "DecompressionStream" in window &&
    "toSorted" in Array.prototype &&
    CSS.supports("selector(:has(a))")
  );
}

/** Whether page/own-texts.ts has a text to bring back. */
function hasLastText(): boolean {
  try {
    return localStorage.getItem("corral.last") !== null;
  } catch (_forbidden) {
    return false;
  }
}

function classOfVisit(): string {
  if (!isRecent()) return "too-old";
  if (/[?&]embed\b/.test(location.search)) return "embed";
  var isSingleFile = document.documentElement.hasAttribute("data-single");
  return location.hash.length > 1 || isSingleFile || history.state || hasLastText() ? "" : "opening";
}

document.documentElement.className = classOfVisit();

// The page's own script comes last, and marks the page as it starts.
document.addEventListener("DOMContentLoaded", function sayIfIncomplete(): void {
  if (document.documentElement.hasAttribute("data-started") || !isRecent()) return;
  document.body.style.padding = "24px";
  document.body.textContent =
    "This page is incomplete: it was cut off when it was saved, sent or loaded. Load it again, or ask for another copy.";
});
