# What each plan is entitled to. Cloudflare refuses a whole ruleset for one
# rule that the plan does not cover, so nothing outside this table is sent.
locals {
  plans = {
    free = {
      paid          = false
      log_action    = false
      rate_rules    = 1
      rate_period   = [10]
      rate_method   = false
      rate_uncached = false
    }
    pro = {
      paid          = true
      log_action    = false
      rate_rules    = 2
      rate_period   = [10, 60]
      rate_method   = false
      rate_uncached = false
    }
    business = {
      paid          = true
      log_action    = false
      rate_rules    = 5
      rate_period   = [10, 60, 120, 300, 600]
      rate_method   = true
      rate_uncached = true
    }
    enterprise = {
      paid          = true
      log_action    = true
      rate_rules    = 100
      rate_period   = [10, 60, 120, 300, 600, 3600]
      rate_method   = true
      rate_uncached = true
    }
  }

  plan = local.plans[lower(var.plan)]
}
