package dev

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/queue-origin/queue-origin/internal/siteconfig"
	"github.com/queue-origin/queue-origin/internal/stripe"
)

// tier is a line of Caddyfile.tmpl.
type tier struct {
	Name, Role string
	Prices     []string
}

var (
	demoTier = tier{"pro", "antlers-pro", []string{"price_dev_pro"}}

	tierFlag = regexp.MustCompile(`^([A-Za-z0-9][\w.:-]{0,63})=([\w-]+(?:,[\w-]+)*)$`)
)

// parseTiers reads --tier. Each is named after its role.
func parseTiers(typed []string) (tiers []tier, err error) {
	for _, text := range typed {
		match := tierFlag.FindStringSubmatch(strings.TrimSpace(text))
		if match == nil {
			return nil, fmt.Errorf("--tier: %q is not a role and its prices; write it like pro=price_monthly,price_yearly", text)
		}
		tiers = append(tiers, tier{match[1], match[1], strings.Split(match[2], ",")})
	}
	return tiers, nil
}

// startStripe runs the stand-in for Stripe, if there is something to sell. It sends its
// events to the edge on a port, and keeps trying until that is up.
func (s *stack) startStripe(edgePort int) error {
	if len(s.Tiers) == 0 {
		return nil
	}
	standIn, err := stripe.NewStandIn(s.secrets[stripeKey], filepath.Join(s.Dir, "stripe.json"))
	if err != nil {
		return err
	}
	if s.StripeURL, err = s.serveAnywhere(standIn); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(context.Background())
	var sending sync.WaitGroup
	sending.Go(func() {
		standIn.SendEvents(ctx, "http://127.0.0.1:"+strconv.Itoa(edgePort)+siteconfig.WebhookPath, s.secrets[stripeSecret], nil)
	})
	s.stops = append(s.stops, func() error {
		cancel()
		sending.Wait()
		return nil
	})
	return nil
}
