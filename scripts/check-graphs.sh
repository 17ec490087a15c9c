#!/usr/bin/env bash
# Compares `explore info FILE --json` with GRAPHS_DIR/expected.tsv, and with advice.tsv if there is
# one. Fails on any mismatch. docs/graph-files.md describes both tables.
set -euo pipefail

if [[ $# -ne 2 || ! -x $1 || ! -r $2/expected.tsv ]]; then
    echo "usage: $0 EXPLORE_BINARY GRAPHS_DIR (a folder that holds expected.tsv)" >&2
    exit 2
fi
explore=$1
graphs=$2
messages=$(mktemp)
trap 'rm -f "$messages"' EXIT
checked=0
failed=0

# figures FILE [OPTION]... prints the figures named in $keys, or "refused".
figures() {
    local json key pattern found=() status=0
    json=$("$explore" info "$graphs/$1" "${@:2}" --json 2>"$messages" </dev/null) || status=$?
    case $status in
        0) ;;
        2) echo refused && return ;;
        *) echo "exit $status" && return ;;
    esac
    for key in "${keys[@]}"; do
        pattern="\"$key\":[[:space:]]*([0-9]+)"
        if [[ $json =~ $pattern ]]; then found+=("${BASH_REMATCH[1]}"); else found+=(missing); fi
    done
    echo "${found[*]}"
}

# check EXPECTED RULE FILE [OPTION]...
check() {
    local actual
    actual=$(figures "${@:3}")
    checked=$((checked + 1))
    [[ $actual == "$1" || ($actual == refused && $2 == read-or-refuse) ]] && return
    failed=$((failed + 1))
    echo "${*:3}: expected ${keys[*]} = $1, got $actual $(<"$messages")"
}

# Whatever the last refusal advised must give the expected figures.
follow_advice() {
    local advice options
    mapfile -t advice < <(grep -oP -- '(--[a-z-]+( [a-z0-9,]+)? )+(?=reads it as)' "$messages")
    for options in "${advice[@]}"; do
        read -ra options <<<"$options"
        check "$1" read "$2" "${options[@]}"
    done
}

rows() { tr -d '\r' <"$graphs/$1" | grep .; }

IFS=$'\t' read -ra columns < <(rows expected.tsv)
keys=()
for column in "${columns[@]:1}"; do
    [[ $column =~ ^(nodes|edges|components|diameter|max_degree)$ ]] || break
    keys+=("$column")
done
if [[ ${columns[0]} != file || ${#keys[@]} -eq 0 ]]; then
    echo "$graphs/expected.tsv must start with the columns file and nodes" >&2
    exit 2
fi
while IFS=$'\t' read -ra row; do
    rule="read"
    [[ ${columns[${#keys[@]} + 1]:-} == rule ]] && rule=${row[${#keys[@]} + 1]}
    check "${row[*]:1:${#keys[@]}}" "$rule" "${row[0]}"
    follow_advice "${row[*]:1:${#keys[@]}}" "${row[0]}"
done < <(rows expected.tsv | tail -n +2)

if [[ -r $graphs/advice.tsv ]]; then
    keys=(nodes edges)
    while IFS=$'\t' read -r file given right _; do
        read -ra options <<<"$given"
        check "${right/\// }" read-or-refuse "$file" "${options[@]}"
    done < <(rows advice.tsv | tail -n +2)
fi

echo "$((checked - failed)) of $checked readings match"
[[ $checked -gt 0 && $failed -eq 0 ]]
