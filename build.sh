#!/usr/bin/env bash
# Builds, serves, tests, times and packs Corral. It needs Go and Node, and fetches the rest.
set -euo pipefail
cd "$(dirname "$0")"

export GOTOOLCHAIN=go1.27.3 CGO_ENABLED=0
export GOFLAGS="-buildvcs=false -trimpath"
STATICCHECK=v0.8.2

usage() {
	cat <<'END'
Usage: ./build.sh [COMMAND]

  build              write the site to dist/ and the command to bin/corral (the default)
  serve [FLAG]...    build, then serve the site on loopback
  test               run every check and every test
  test PART          run one part: lint (lint-go, lint-web), go, portable, wasm or browser; or arm, which is not in all
  test go|portable|arm|wasm PACKAGE...  only these Go packages, as in ./sdp/...
  test browser TOPIC...                 only web/test/TOPIC.test.ts; ONLY=pattern picks tests by name
  bench [ARG]...     time Corral natively and in Chromium, beside CSDP and SDPA; -help lists the parts
  bench paper        compute the paper's tables and figures
  package            make an archive of the site and the command
END
}

say() { printf '== %s\n' "$*" >&2; }
fail() {
	printf 'build.sh: %s\n' "$*" >&2
	exit 1
}
has() { command -v "$1" >/dev/null 2>&1; }
# A gzipped module may have 4 MB. The two features that are turned off would add 300 KB to each, and inlining
# outside the solver and the hot packages would add 550 KB to one. No bounds check is turned off.
for_wasm() {
	local package flags="$GOFLAGS -gcflags=corral/internal/...=-l -gcflags=gonum.org/...=-l"
	for package in check poly orbit draw/level sparsity; do flags+=" -gcflags=corral/internal/$package="; done
	GOFLAGS=$flags GOOS=js GOARCH=wasm GOEXPERIMENT=nojsonv2,nosizespecializedmalloc "$@"
}

# --- What the build needs

need_tools() {
	has go || fail "Go is missing. Install Go 1.21 or later from https://go.dev/dl/; it fetches $GOTOOLCHAIN by itself."
	has node && has npm || fail "Node is missing. Install Node 20 or later, with npm, from https://nodejs.org/."
	[ "$(node -p 'parseInt(process.versions.node)')" -ge 20 ] || fail "Node $(node -v) is too old. Install Node 20 or later."
	if ! cmp -s package-lock.json node_modules/.installed; then
		say "Fetching the front end's packages"
		npm ci --ignore-scripts --loglevel=error >&2
		cp package-lock.json node_modules/.installed
	fi
	PATH="$PWD/node_modules/.bin:$PATH"
}

# Installs Debian packages where that needs no password.
apt_install() {
	has apt-get || return 1
	local root=(env DEBIAN_FRONTEND=noninteractive)
	if [ "$(id -u)" != 0 ]; then
		sudo -n true 2>/dev/null || return 1
		root=(sudo -n "${root[@]}")
	fi
	say "Installing $*"
	"${root[@]}" apt-get update -qq >&2 && "${root[@]}" apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

find_chromium() {
	local name
	for name in "${CHROMIUM:-chromium}" chromium-browser google-chrome google-chrome-stable \
		"/Applications/Chromium.app/Contents/MacOS/Chromium" \
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
		command -v "$name" && return
	done
	return 1
}

need_chromium() {
	if ! find_chromium >/dev/null; then
		apt_install chromium fonts-dejavu-core || { has brew && brew install --cask google-chrome; } || true
	fi
	CHROMIUM=$(find_chromium) || fail "The browser tests need Chromium or Chrome. Install it with one of
    sudo apt-get install chromium          (Debian, Ubuntu)
    sudo dnf install chromium              (Fedora)
    brew install --cask google-chrome      (macOS)
or set CHROMIUM to the path of its program."
	export CHROMIUM
}

# want WHAT PACKAGE...: installs what some tests run. CI must have it; elsewhere those tests are skipped without it.
want() {
	if [ "$(id -u)" = 0 ] || [ -n "${CI:-}" ]; then
		apt_install "${@:2}" && return
	fi
	[ -z "${CI:-}" ] || fail "$1 could not be installed."
	say "$1 is missing, so what needs it is skipped. To have it: sudo apt-get install ${*:2}"
}

# CSDP and SDPA are the other end of the export test and the peers of the benchmark.
want_peers() { { has csdp && has sdpa; } || want "CSDP or SDPA" coinor-csdp sdpa libopenblas0-pthread; }

# These run the exports. Debian's NumPy is for Debian's Python, which may not be the first on the path.
want_readers() {
	{ has pdflatex && has pdftotext && kpsewhich tikz.sty >/dev/null; } ||
		want LaTeX texlive-latex-base texlive-pictures poppler-utils
	has octave-cli || want Octave octave
	export PYTHON=${PYTHON:-python3}
	"$PYTHON" -c 'import numpy' 2>/dev/null || PYTHON=/usr/bin/python3
	"$PYTHON" -c 'import numpy' 2>/dev/null || want NumPy python3-numpy
}

want_firefox() {
	has "${FIREFOX:-firefox}" || has firefox-esr || want Firefox firefox-esr
	FIREFOX=$(command -v "${FIREFOX:-firefox}" || command -v firefox-esr || true)
	export FIREFOX
}

# Runs a TypeScript program, which Node 20 cannot do by itself.
run_script() {
	local program
	program="build/scripts/$(basename "$1" .ts).mjs"
	bundle_for_node "$1" --outfile="$program"
	node --enable-source-maps "$program" "${@:2}"
}

bundle_for_node() {
	esbuild --bundle --platform=node --format=esm --packages=external --sourcemap=inline --log-level=warning "$@"
}

# --- Building

build() {
	say "Building"
	go build -o bin/corral ./cmd/corral
	for_wasm go build -ldflags='-s -w' -o build/solver.wasm ./wasm/solver
	for_wasm go build -ldflags='-s -w' -o build/viewer.wasm ./wasm/viewer
	go build -o build/gallery ./internal/cmd/gallery
	build/gallery
	run_script web/build/site.ts
}

build_bench() {
	go build -o build/ ./internal/cmd/bench ./sdp/internal/dense/speed
	for_wasm go build -o build/speed.wasm ./sdp/internal/dense/speed
	bundle_for_node web/bench/main.ts --outfile=build/scripts/bench.mjs
}

# --- Testing

test_lint_go() {
	local unformatted checker="build/staticcheck-$STATICCHECK/staticcheck"
	unformatted=$(find . -name '*.go' -not -path './node_modules/*' -exec "$(go env GOROOT)/bin/gofmt" -l {} +)
	[ -z "$unformatted" ] || fail "gofmt would change: $unformatted"
	[ -x "$checker" ] || GOBIN="$PWD/$(dirname "$checker")" go install "honnef.co/go/tools/cmd/staticcheck@$STATICCHECK"
	go vet ./...
	for_wasm go vet ./...
	GOOS=darwin GOARCH=arm64 go vet ./sdp/... ./cmd/corral
	"$checker" ./...
	for_wasm "$checker" ./...
}

test_lint_web() {
	biome ci --error-on-warnings --colors=off
	tsc
}

test_go() {
	want_peers
	want_readers
	go test "${@:-./...}"
}

# Only the solver has kernels of two kinds.
test_portable() {
	go build -tags purego ./...
	go test -tags purego "${@:-./sdp/...}"
}

# The kernels for Apple silicon and other arm64, in an emulator. That takes two minutes, so "all" only vets them.
test_arm() {
	has qemu-aarch64 || apt_install qemu-user || fail "This test needs qemu-aarch64: sudo apt-get install qemu-user"
	GOOS=linux GOARCH=arm64 go test -short -exec qemu-aarch64 "${@:-./sdp/...}"
}

# Go gives a WebAssembly program only a few kilobytes for its environment, so it gets a short one.
test_wasm() {
	local runner
	runner="env -i 'PATH=$(dirname "$(command -v node)"):/usr/bin:/bin' bash '$(go env GOROOT)/lib/wasm/go_js_wasm_exec'"
	for_wasm go test -short -exec "$runner" "${@:-./...}"
}

test_browser() {
	need_chromium
	want_firefox
	want_readers
	build
	local topic sources=()
	for topic in "$@"; do sources+=("web/test/$topic.test.ts"); done
	[ $# -gt 0 ] || sources=(web/test/*.test.ts)
	rm -rf build/test
	bundle_for_node "${sources[@]}" --outdir=build/test --out-extension:.js=.mjs
	node --enable-source-maps --test --test-concurrency=1 --test-reporter=spec \
		${ONLY:+"--test-name-pattern=$ONLY"} build/test/*.mjs
}

run_tests() {
	local part parts
	case "${1:-all}" in
	all)
		parts="lint-go lint-web go portable wasm browser"
		# The linters need none of these, so CI fetches them meanwhile.
		[ -z "${CI:-}" ] || { want_peers && want_readers && need_chromium && want_firefox; } &
		;;
	lint) parts="lint-go lint-web" ;;
	lint-go | lint-web | go | portable | arm | wasm | browser) parts=$1 ;;
	*) fail "there is no test part named $1. See ./build.sh help." ;;
	esac
	for part in $parts; do
		[ "$part" != go ] || wait
		say "Testing: $part (at ${SECONDS} s)"
		"test_${part/-/_}" "${@:2}"
	done
	say "Passed in ${SECONDS} s"
}

case "${1:-build}" in
build)
	need_tools
	build
	;;
serve)
	need_tools
	build
	exec bin/corral serve "${@:2}" dist
	;;
test)
	need_tools
	run_tests "${@:2}"
	;;
bench)
	need_tools
	need_chromium
	want_peers
	build
	build_bench
	exec build/bench "${@:2}"
	;;
package)
	need_tools
	rm -rf build/examples # the thumbnails that ship come from this engine
	build
	run_script web/build/package.ts "${@:2}"
	;;
help | -h | --help) usage ;;
*)
	usage >&2
	exit 2
	;;
esac
