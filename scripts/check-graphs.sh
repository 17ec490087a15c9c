#!/usr/bin/env bash
# Compares `explore info FILE --json` with GRAPHS_DIR/expected.tsv, and fails on any mismatch.
set -euo pipefail

keys=(nodes edges components diameter max_degree)

if [[ $# -ne 2 || ! -x $1 || ! -r $2/expected.tsv ]]; then
    echo "usage: $0 EXPLORE_BINARY GRAPHS_DIR (a folder that holds expected.tsv)" >&2
    exit 2
fi
explore=$1
graphs=$2

if [[ $(head -n 1 "$graphs/expected.tsv" | tr -d '\r' | cut -f 1-6 | tr '\t' ' ') != "file ${keys[*]}" ]]; then
    echo "$graphs/expected.tsv must start with the columns: file ${keys[*]}" >&2
    exit 2
fi

messages=$(mktemp)
trap 'rm -f "$messages"' EXIT

# Prints the figures of one file in the order of $keys.
figures() {
    local json key pattern found=()
    json=$("$explore" info "$1" --json 2>"$messages" </dev/null) || return
    for key in "${keys[@]}"; do
        pattern="\"$key\":[[:space:]]*([0-9]+)"
        if [[ $json =~ $pattern ]]; then found+=("${BASH_REMATCH[1]}"); else found+=(missing); fi
    done
    echo "${found[*]}"
}

checked=0
failed=0
while read -r row; do
    [[ -n $row ]] || continue
    file=${row%%$'\t'*}
    expected=$(cut -f 2-6 <<<"$row" | tr '\t' ' ')
    actual=$(figures "$graphs/$file") || actual="exit $?: $(cat "$messages")"
    checked=$((checked + 1))
    if [[ $actual != "$expected" ]]; then
        failed=$((failed + 1))
        echo "$file: expected ${keys[*]} = $expected, got $actual"
    fi
done < <(tail -n +2 "$graphs/expected.tsv" | tr -d '\r' && echo)

echo "$((checked - failed)) of $checked graph files match"
[[ $checked -gt 0 && $failed -eq 0 ]]
