package config

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var jurisdictionCode = regexp.MustCompile(`^[A-Z]{2}(-[A-Z0-9]{1,3})?$`)

// Jurisdiction returns the canonical form of a code such as "us" or "ca_on", and
// whether it has the shape of one.
func Jurisdiction(code string) (string, bool) {
	code = strings.ReplaceAll(strings.ToUpper(strings.TrimSpace(code)), "_", "-")
	return code, jurisdictionCode.MatchString(code)
}

// AsksJurisdiction reports whether a sign-up must say where the person lives.
func (c *Config) AsksJurisdiction() bool { return len(c.BlockedJurisdictions) > 0 }

// Blocks reports whether sign-up is closed to a canonical jurisdiction. Blocking
// a country blocks its subdivisions.
func (c *Config) Blocks(jurisdiction string) bool {
	country, _, _ := strings.Cut(jurisdiction, "-")
	return slices.Contains(c.BlockedJurisdictions, jurisdiction) || slices.Contains(c.BlockedJurisdictions, country)
}

func (c *Config) normalizeJurisdictions() error {
	codes := splitList(c.BlockedJurisdictions)
	switch {
	case len(codes) == 0:
		codes = []string{"QC", "CA-QC"}
	case len(codes) == 1 && strings.EqualFold(codes[0], "none"):
		codes = []string{}
	}
	for i, written := range codes {
		var ok bool
		if codes[i], ok = Jurisdiction(written); !ok {
			return fmt.Errorf("blocked_jurisdictions: %q is not a code such as FR or CA-QC; none, alone, lifts the block", written)
		}
	}
	c.BlockedJurisdictions = codes
	return nil
}
