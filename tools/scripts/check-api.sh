#!/bin/sh
# Usage: check-api.sh [--list] APIDIFF RELEASE...
# Fails if the working tree lacks a command, flag or JSON key of a RELEASE (a commit), or has removed or incompatibly
# changed a Go name that the release's README, docs or runnable examples show. With --list it only prints every
# incompatible change to an exported name, documented or not.
set -eu
export LC_ALL=C

list_only=false
if [ "$1" = --list ]; then
	list_only=true
	shift
fi
apidiff=$1
shift
temp_dir=$(mktemp -d)
trap 'rm -rf "$temp_dir"' EXIT

# list_changes prints the incompatible changes, as "grid3d/model.Type.Member: description".
list_changes() {
	for package in $packages; do
		(cd "$old_dir" && "$apidiff" -w "$temp_dir/export" "$package")
		"$apidiff" -incompatible "$temp_dir/export" "$package" >"$temp_dir/report" # exits with 0 whatever it finds
		sed -E "s|^- \(\*([^)]*)\)|- \1|; s|^- |$package.|" "$temp_dir/report"
	done
}

# drop_type_renames FILE prints the changes in FILE, except those whose two signatures differ only in the name of a
# removed or internal type, or in a type that has become an alias of an internal one. apidiff reports every use of a
# renamed type; the type's own removal is the real change.
drop_type_renames() {
	awk 'NR == FNR { if ($2 == "removed") removed[$1]; next }
	match($0, /: changed from /) && split(substr($0, RSTART + RLENGTH), types, / to /) == 2 {
		package = substr($1, 1, index($1, "."))
		gsub(/[^[:alnum:]\/._]|\.\.\./, " & ", types[1]); gsub(/[^[:alnum:]\/._]|\.\.\./, " & ", types[2])
		count = split(types[1], old, " "); is_rename = count == split(types[2], new, " ")
		for (i = 1; i <= count; i++) {
			is_removed = (old[i] ":") in removed || (package old[i] ":") in removed
			base_name = new[i]; is_alias = sub(/.*\/internal\/.*\./, "", base_name) && base_name == old[i]
			if (old[i] != new[i] && !is_removed && !is_alias && old[i] !~ /\/internal\//) is_rename = 0
		}
		if (is_rename) next
	} 1' "$1" "$1"
}

# list_documented_names prints a pattern of list_changes for each name that the docs or examples show. A word counts
# only for the package that it belongs to. For each Type.Member it also writes a use to $probe_dir, because apidiff
# skips the members of a type that is an alias.
list_documented_names() {
	cat "$old_dir/README.md" $(find "$old_dir/docs" -name '*.md') >"$temp_dir/docs"
	members=$(grep -oE '`[A-Z]\w*\.[A-Z]\w*`' "$temp_dir/docs" | tr -d '`' | sort -u)
	for package in $packages; do
		name=${package##*/}
		(cd "$old_dir" && grep -ohE "\b$name\.[A-Z]\w*" "$temp_dir/docs" $examples) | sed 's|.*|/&:|'
		for member in $members; do
			(cd "$old_dir" && go doc "./${package#grid3d/}" "$member") >/dev/null 2>&1 || continue
			echo "/$name.$member:"
			printf 'package probe\nimport "%s"\nfunc _(x %s) { _ = x.%s }\n' \
				"$package" "$name.${member%.*}" "${member#*.}" >"$probe_dir/$name-$member.go"
		done
	done
	# An unqualified word of the library's page, if no page qualifies it, may be in any package.
	for word in $(grep -oE '`[A-Z]\w*`' "$old_dir/docs/library.md" | tr -d '`'); do
		grep -qE "\w\.$word\b" "$temp_dir/docs" || echo ".$word:"
	done
}

# compile_documented_code compiles the files of $probe_dir, the release's examples (without the tests that share their
# files) and the program of its library page against the working tree, and prints the errors.
compile_documented_code() {
	for file in $examples; do
		sed -E '/^func (Test|Benchmark|Fuzz).*\{$/,/^}/d; /^\t"testing"$/d' "$old_dir/$file" \
			>"$probe_dir/$(echo "${file%_test.go}" | tr / -).go"
	done
	sed -n '/^package main$/,/^```/p' "$old_dir/docs/library.md" | sed '$d' >"$probe_dir/library.go"
	for file in "$probe_dir"/*.go; do
		errors=$(go build -o /dev/null "$file" 2>&1) || echo "$errors" | sed "/^#/d; s|^[^:]*/||"
	done
}

# list_cli_names SOURCE_DIR builds the program, and prints its commands, the flags of each, and its JSON keys: all
# those in struct tags, and by command those of one sample run.
list_cli_names() {
	program=$temp_dir/grid3d
	(cd "$1" && go build -o "$program" .)
	list_completions() { "$program" __complete "$@" 2>/dev/null | cut -f1 | grep -v '^:' || true; }
	list_completions - | sed 's/^/flag /'
	for command in $(list_completions ''); do
		echo "command $command"
		list_completions "$command" - | sed "s/^/flag $command /"
	done
	grep -oh 'json:"[^",]*' "$1"/*/cli/*.go | sed 's/.*"/JSON key /'
	"$program" draw gen:complete:8 -a naive-rods -o "$temp_dir/faulty.json" 2>/dev/null || true
	for arguments in "draw gen:path:3 --labels --highlight 1" "verify $temp_dir/faulty.json --json" \
		"algorithms --json" "info gen:path:3 --json" "info gen:path:3 --all --json" \
		"compare gen:path:3 --budget 10ms --json"; do
		# Each key is also listed without its command, since those of a table are in no struct tag.
		"$program" $arguments 2>/dev/null | grep -oE '"[a-z_]+":' | tr -d '":' |
			sed "s/^/JSON key /p; s/key /&${arguments%% *} /"
	done
}

for release in "$@"; do
	if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
		echo "Release $release is not in this clone's history; try: git fetch --unshallow" >&2
		exit 1
	fi
	old_dir=$temp_dir/$release probe_dir=$temp_dir/$release-probe
	mkdir "$old_dir" "$probe_dir"
	git archive "$release" | tar -x -C "$old_dir"
	packages=$(cd "$old_dir" && go list -f '{{if ne .Name "main"}}{{.ImportPath}}{{end}}' ./... |
		grep -v -e /internal -e /ui/cli)
	examples=$(cd "$old_dir" && grep -rl --include '*_test.go' '^func Example' -- * | grep -v internal/)

	list_changes >"$temp_dir/all-changes"
	drop_type_renames "$temp_dir/all-changes" | sort >"$temp_dir/changes"
	if $list_only; then
		cat "$temp_dir/changes"
		continue
	fi
	list_documented_names >"$temp_dir/documented"
	list_cli_names "$old_dir" >"$temp_dir/old-cli"
	list_cli_names . >"$temp_dir/new-cli"
	{
		grep -Ff "$temp_dir/documented" "$temp_dir/changes" || true
		compile_documented_code
		grep -vxFf "$temp_dir/new-cli" "$temp_dir/old-cli" | sort -u | sed 's/$/: removed/'
	} >"$temp_dir/violations"
	if [ -s "$temp_dir/violations" ]; then
		echo "Incompatible with release $release:" >&2
		cat "$temp_dir/violations" >&2
		exit 1
	fi
	echo "The commands, flags, JSON keys and documented Go names of release $release are intact"
done
