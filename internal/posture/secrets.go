package posture

import (
	"maps"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/queue-origin/queue-origin/internal/textfile"
)

var (
	// The Caddyfile spells {file.NAME} out in the long form where NAME has no slash or dot.
	secretReference = regexp.MustCompile(`\{(env|file|http\.request\.uri\.path\.file)\.([^{}]+)\}`)
	secretName      = regexp.MustCompile(`(?i)^QUEUE_SERVICE_TOKEN_|(^|_)(SECRETS?|TOKEN|KEY|PASSWORD)(_OLD|_NEW|_NEXT|_PREVIOUS)?$`)
	urlPassword     = regexp.MustCompile(`://[^/\s]*:[^/\s]+@|\bpassword=`)
	// publicKey is the start of one in PEM, plain or in base64.
	publicKey = regexp.MustCompile(`^\s*(-----BEGIN (RSA )?PUBLIC|LS0tLS1CRUdJTiBQVUJMSU)`)
)

// ReadableByAll is whether the file's mode lets every user of the machine read it.
func ReadableByAll(info os.FileInfo) bool {
	return runtime.GOOS != "windows" && info.Mode().IsRegular() && info.Mode().Perm()&0o004 != 0
}

func exposed(path string) bool {
	info, err := os.Stat(path)
	return err == nil && ReadableByAll(info)
}

func readableSecrets(path string) Finding {
	return warning("readable_secrets", "%s holds a secret, and everyone on this machine can read it; run chmod 600 %[1]s", path)
}

// warnOfEnvfiles goes by the look of the variables, as it runs before a config is
// read. A file of switches alone is left in peace.
func warnOfEnvfiles() (findings []Finding) {
	for _, path := range slices.Sorted(maps.Keys(textfile.LoadedEnv)) {
		if looksSecret(textfile.LoadedEnv[path]) && exposed(path) {
			findings = append(findings, readableSecrets(path))
		}
	}
	return findings
}

func looksSecret(variables map[string]string) bool {
	for name, value := range variables {
		if urlPassword.MatchString(value) || value != "" && secretName.MatchString(name) && !strings.Contains(name, "PUBLIC") {
			return true
		}
	}
	return false
}

// warnOfSecrets goes by what the config uses as a secret. It leaves out the files
// that warnOfEnvfiles reports.
func warnOfSecrets(secrets []string) (findings []Finding) {
	files := map[string]bool{}
	for _, reference := range secretReference.FindAllStringSubmatch(strings.Join(secrets, " "), -1) {
		kind, name := reference[1], reference[2]
		if kind == "env" {
			for path, variables := range textfile.LoadedEnv {
				if value := variables[name]; value != "" && !publicKey.MatchString(value) && !looksSecret(variables) && exposed(path) {
					files[path] = true
				}
			}
		} else if exposed(name) {
			if text, _ := os.ReadFile(name); !publicKey.Match(text) { // One that cannot be read is no public key.
				files[name] = true
			}
		}
	}
	for _, path := range slices.Sorted(maps.Keys(files)) {
		findings = append(findings, readableSecrets(path))
	}
	return findings
}
