# shellcheck shell=sh
# What the test scripts share: finding and installing tools, and saying what went untested. Sourced at the project's root.

tools=$PWD/target/tools
PATH=$PATH:$tools/cmake/cmake/data/bin
UNTESTED=${UNTESTED:-$(mktemp)}
export UNTESTED

has() { command -v "$1" >/dev/null 2>&1; }
step() { printf '\n==== %s\n' "$1"; }
untested() { echo "$1" >>"$UNTESTED"; }

report() {
  if [ -s "$UNTESTED" ]; then
    printf '\n%s\n' '!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!! NOT TESTED !!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!'
    sed 's/^/!! /' "$UNTESTED"
    printf '\nEverything else passed.\n'
  else
    printf '\nEverything passed.\n'
  fi
  rm -f "$UNTESTED"
}

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

# The name of a Debian package elsewhere.
renamed() {
  case $1:$2 in
    dnf:g++) echo gcc-c++ ;;
    dnf:gfortran) echo gcc-gfortran ;;
    dnf:locales) echo glibc-locale-source ;;
    dnf:shellcheck) echo ShellCheck ;;
    brew:gfortran) echo gcc ;;
    brew:ninja-build) echo ninja ;;
    brew:valgrind | brew:locales | brew:python3-pip | brew:file) ;;
    *) echo "$2" ;;
  esac
}

install_packages() {
  if has apt-get; then
    as_root apt-get update -qq && as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
  else
    manager=brew
    if has dnf; then manager=dnf; fi
    names=$(for package; do renamed $manager "$package"; done)
    # shellcheck disable=SC2086
    if [ $manager = dnf ]; then as_root dnf install -y $names; else brew install $names; fi
  fi
}

# PyPI has CMake's own binaries, which need no root.
install_cmake() { python3 -m pip install --quiet --disable-pip-version-check --only-binary :all: --target "$tools/$1" "$2"; }

# shellcheck disable=SC2034
FLINT=python-flint==0.9.0 MYPY=mypy==2.5.0 RUFF=ruff==0.17.8

# Prints the folder that holds a pinned Python package, and installs it there if it is missing. Wheels are built for one
# version of Python.
python_tool() {
  folder=$tools/$(python3 -c 'import sys; print(sys.implementation.cache_tag)')/${1%==*}-${1#*==}
  [ -d "$folder" ] || python3 -m pip install --quiet --disable-pip-version-check --only-binary :all: --no-compile \
    --target "$folder" "$1" >&2 || return
  echo "$folder"
}

install_tools() {
  missing=
  for pair in cmake:cmake make:make ninja:ninja-build git:git c++:g++ clang:clang gfortran:gfortran pkg-config:pkg-config \
    valgrind:valgrind shellcheck:shellcheck file:file script:bsdutils; do
    has "${pair%:*}" || missing="$missing ${pair#*:}"
  done
  python3 -m pip --version >/dev/null 2>&1 || missing="$missing python3-pip"
  [ -e /usr/share/i18n/locales/de_DE ] || missing="$missing locales"
  if has apt-get && ! has dpkg-shlibdeps; then missing="$missing dpkg-dev"; fi
  if [ -n "$missing" ]; then
    step "Installing what is missing:$missing"
    # shellcheck disable=SC2086
    install_packages $missing || echo "The system's package manager could not install them."
  fi
  if ! has cmake; then
    step "Installing CMake into target/tools"
    install_cmake cmake cmake
  fi
  if ! cargo fmt --version >/dev/null 2>&1 || ! cargo clippy --version >/dev/null 2>&1; then
    step "Installing rustfmt and clippy"
    rustup component add rustfmt clippy
  fi
  for tool in c++ gfortran valgrind shellcheck; do has $tool || untested "what needs $tool"; done
  [ -e /usr/share/i18n/locales/de_DE ] || untested "a locale with a decimal comma"
}
