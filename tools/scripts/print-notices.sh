#!/bin/sh
# Prints the licences of Go and of the modules, fonts among them, that are compiled into grid3d.
set -eu

echo "grid3d includes the following, each under its own licence."
{
	echo "Go $(go env GOROOT)"
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' . | sort -u
} | while read -r module dir; do
	for file in "$dir"/LICEN[CS]E* "$dir"/COPYING* "$dir"/font/gofont/ttfs/README; do
		[ -f "$file" ] || continue
		printf '\n==== %s: %s\n\n' "$module" "${file#"$dir"/}"
		cat "$file"
	done
done
