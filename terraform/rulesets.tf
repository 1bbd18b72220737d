locals {
  own_rules = {
    http_request_dynamic_redirect = local.redirect_rules
    http_request_firewall_custom  = concat([local.heroku_rule], local.paid_skip_rules, local.free_skip_rules)
    http_ratelimit                = local.rate_rules
    http_request_firewall_managed = concat([local.managed_rule], [for rule in [local.owasp_rule] : rule if local.owasp_on])
    http_request_late_transform   = local.secret_rules
  }

  # An exception to a managed ruleset works only if it comes before it.
  exceptions = [for rule in try(var.extra_rules.http_request_firewall_managed, []) : rule if rule.action == "skip"]

  rules = { for phase, rules in local.own_rules : phase => concat(
    [for rule in local.exceptions : rule if phase == "http_request_firewall_managed"],
    rules,
    [for rule in try(var.extra_rules[phase], []) : rule if phase != "http_request_firewall_managed" || rule.action != "skip"],
  ) }
}

# A zone has one entry-point ruleset for each phase, and the dashboard leaves it behind even
# after its last rule is deleted. In the dashboard, the phases below are Redirect Rules, Custom
# rules, Rate limiting rules, Managed rules and Request Header Transform Rules.
#
# To import the rulesets that a zone already has, do this for each phase:
#
# 1. Save what is there. A 404 means that there is nothing to import. The file is your way back.
#
#      PHASE=http_request_firewall_custom
#      curl -H "Authorization: Bearer $CLOUDFLARE_API_TOKEN" -o $PHASE.json \
#        https://api.cloudflare.com/client/v4/zones/$ZONE_ID/rulesets/phases/$PHASE/entrypoint
#
# 2. Copy each rule that you want to keep into extra_rules. Applying deletes all the others.
# 3. Import the ruleset by the id in the saved file:
#
#      terraform import "cloudflare_ruleset.phase[\"$PHASE\"]" zones/$ZONE_ID/$RULESET_ID
#
# 4. Run `terraform plan`, and look for rules that it would remove.
resource "cloudflare_ruleset" "phase" {
  for_each = toset([
    "http_request_dynamic_redirect",
    "http_request_firewall_custom",
    "http_ratelimit",
    "http_request_firewall_managed",
    "http_request_late_transform",
  ])

  zone_id = var.zone_id
  name    = "default"
  kind    = "zone"
  phase   = each.key
  rules   = local.rules[each.key]

  lifecycle {
    # An imported ruleset keeps its name, as a new one would replace it.
    ignore_changes = [name]

    precondition {
      condition     = alltrue([for environment in local.secret_environments : trimspace(lookup(var.origin_secrets, environment, "")) != ""])
      error_message = "The Caddyfile expects an origin secret, so var.origin_secrets needs a value for each of: ${join(", ", local.secret_environments)}."
    }

    precondition {
      condition     = alltrue([for environment in var.owasp_environments : contains(keys(var.environments), environment)])
      error_message = "var.owasp_environments names an environment that was not exported."
    }

    precondition {
      condition     = alltrue([for rule in local.rules[each.key] : length(rule.expression) <= 4096])
      error_message = "A rule in ${each.key} is longer than Cloudflare's 4,096 characters. Use a wildcard host or fewer paths."
    }
  }
}
