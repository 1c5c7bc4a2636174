// Package version is the only source of the version of the program, its packages and its web page.
package version

// Number is MAJOR.MINOR.PATCH in a release, and has the suffix "-dev" between releases. The Makefile reads this line.
const Number = "0.0.0-dev"
