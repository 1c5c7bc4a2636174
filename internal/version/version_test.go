package version_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"grid3d/internal/version"
)

const projectDir = "../.."

// runProgram runs program in projectDir and returns its output. It skips the test if program is not installed.
func runProgram(t *testing.T, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	command := exec.Command(program, args...)
	command.Dir = projectDir
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", program, args, err, output)
	}
	return strings.TrimSpace(string(output))
}

func TestNumberHasThreeComponents(t *testing.T) {
	if pattern := regexp.MustCompile(`^\d+\.\d+\.\d+(-dev)?$`); !pattern.MatchString(version.Number) {
		t.Errorf("Number = %q, want a match of %s", version.Number, pattern)
	}
}

func TestChangelogStartsWithVersion(t *testing.T) {
	changelog, err := os.ReadFile(filepath.Join(projectDir, "CHANGELOG.md"))
	if err != nil {
		t.Fatal(err)
	}
	want := "## " + version.Number
	if strings.HasSuffix(version.Number, "-dev") {
		want = "## Unreleased"
	}
	if got := regexp.MustCompile(`(?m)^## .*`).Find(changelog); string(got) != want {
		t.Errorf("the first section of CHANGELOG.md is %q, want %q", got, want)
	}
}

func TestPackageNamesHaveVersion(t *testing.T) {
	commands := runProgram(t, "make", "--dry-run", "dist-all")
	for _, suffix := range []string{`windows-amd64\.zip`, `\w+-\w+\.deb`, `\w+-\w+\.tar\.gz`, `cli-\S+\.tar\.gz`} {
		pattern := regexp.MustCompile("grid3d-" + regexp.QuoteMeta(version.Number) + "-" + suffix)
		if !pattern.MatchString(commands) {
			t.Errorf("make dist-all writes no file that matches %s", pattern)
		}
	}
}

func TestDebianPackageHasVersion(t *testing.T) {
	runProgram(t, "dpkg-shlibdeps", "--version")
	path := filepath.Join(t.TempDir(), "grid3d.deb")
	runProgram(t, "sh", "tools/scripts/build-deb.sh", "/bin/true", t.TempDir(), version.Number, path)
	got, _, _ := strings.Cut(runProgram(t, "dpkg-deb", "--field", path, "Version"), "+")
	if want := strings.ReplaceAll(version.Number, "-", "~"); got != want {
		t.Errorf("Version = %q, want %q", got, want)
	}
}
