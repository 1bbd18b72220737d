package jobs

import (
	"context"
	"testing"

	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
	"go.uber.org/zap/zaptest/observer"
)

func TestAnInterruptedQueryIsNoError(t *testing.T) {
	live := t.Context()
	ended, cancel := context.WithCancel(live)
	cancel()
	for name, c := range map[string]struct {
		run, call context.Context
		want      zapcore.Level
	}{
		"a failure":           {live, live, zap.ErrorLevel},
		"the queue stopped":   {ended, live, zap.WarnLevel},
		"the caller has gone": {live, ended, zap.WarnLevel},
	} {
		core, logs := observer.New(zap.InfoLevel)
		riverLog(c.run, zap.New(core)).ErrorContext(c.call, "query failed")
		if all := logs.All(); len(all) != 1 || all[0].Level != c.want {
			t.Errorf("%s: logged %v, want one line at %s", name, all, c.want)
		}
	}
}
