# shellcheck shell=bash
# Sourced by the other scripts: where the build's products are, and how to bring them up to date.

root=$(CDPATH='' cd -- "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
jar=$root/target/stillwave.jar
spark_jars=$root/target/classpath.txt
s3a_jars=$root/target/classpath-s3a.txt

# The binary distribution brings its jars, and builds nothing.
is_distribution() {
  [[ -f $root/lib/stillwave.jar ]]
}
! is_distribution || jar=$root/lib/stillwave.jar

spark_classpath() {
  if is_distribution; then echo "$root/lib/spark/*"; else cat "$spark_jars"; fi
}

# Prints a message and exits with the status given second, or 1.
fail() {
  echo "stillwave: $1" >&2
  exit "${2:-1}"
}

# Under cron's plain locale, Java could not open a file with an accent in its name.
use_utf8_locale() {
  [[ ${LC_ALL:-${LC_CTYPE:-${LANG:-}}} == C.UTF-8 || $(locale charmap 2>/dev/null) == UTF-8 ]] ||
    export LC_ALL=C.UTF-8
}

# Runs a command while no other Stillwave script is building.
locked() {
  mkdir -p "$root/target" || fail "cannot build in $root; run 'mvn package' there as its owner"
  (
    ! command -v flock >/dev/null || flock 9
    "$@"
  ) 9>"$root/target/build.lock"
}

maven() {
  command -v mvn >/dev/null || fail "Maven is needed for that; install it and run again"
  local log=$root/target/build.log
  if ! (cd "$root" && mvn -B -q -Dmaven.test.skip "$@") >"$log" 2>&1 </dev/null; then
    tail -n 20 "$log" >&2
    fail "the build failed; its whole log is $log"
  fi
}

is_built() {
  ! is_distribution || return 0
  [[ -f $jar && -f $spark_jars && ! $jar -nt $spark_jars ]] &&
    [[ -z $(find "$root/pom.xml" "$root/src/main" -newer "$spark_jars" -print -quit) ]]
}

build() {
  is_built && return
  echo "stillwave: building, which takes a minute or two the first time" >&2
  maven package -Dassembly.skipAssembly
}

fetch_s3a() {
  [[ ! $s3a_jars -nt $root/pom.xml ]] || return 0
  echo "stillwave: fetching the S3 connector (about 300 MB the first time)" >&2
  maven -Ps3a dependency:build-classpath -Dmdep.outputFile="$s3a_jars"
}
