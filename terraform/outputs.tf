output "left_to_origin" {
  description = "What the edge does not do on this plan, and why."
  value = concat(
    [for t in local.origin_throttles : "throttle ${t.name} on ${join(", ", t.hosts)}: ${t.origin_only}"],
    [
      for t in local.edge_throttles : "throttle ${t.name} on ${join(", ", t.hosts)}: the edge counts over ${t.period} s, so only the origin holds the rate over ${t.seconds} s"
      if t.period < t.seconds
    ],
    compact([
      local.plan.paid ? "" : "WAF: this plan has the Free Managed Ruleset only, and no OWASP ruleset",
      local.plan.paid ? "" : "bots: this plan's Bot Fight Mode cannot be skipped; keep it off, or it will challenge services and Stripe",
      local.plan.paid || local.free_skip_fits ? "" : "Browser Integrity Check: its skip needs one of this plan's five custom rules, of 4,096 characters at most; turn the check off, or it may refuse services and Stripe",
      local.plan.rate_uncached || !anytrue(local.edge_throttles[*].general) ? "" : "cached assets: this plan counts them towards the general limit, so keep that well above a page's requests",
      local.plan.paid && !local.plan.log_action && var.owasp_mode == "log" ? "WAF: OWASP is off, because only Enterprise can log; try owasp_mode = \"block\" on staging first" : "",
    ]),
  )
}

output "access_audiences" {
  description = "Each Access application's AUD tag, by host: the audience for the Caddyfile."
  value       = { for name, application in cloudflare_zero_trust_access_application.host : name => application.aud }
}

output "dns_records" {
  description = "Each host's DNS record ID."
  value       = { for name, record in cloudflare_dns_record.host : name => record.id }
}

output "hosts_outside_zone" {
  description = "Exported hosts that belong to another zone, and got nothing here."
  value       = [for name in keys(local.exported_hosts) : name if !contains(keys(local.hosts), name)]
}
