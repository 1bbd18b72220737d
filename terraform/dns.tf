locals {
  exported_hosts = merge([for environment, e in var.environments : {
    for name, host in e.hosts : name => merge(host, {
      environment = environment
      match       = startswith(name, "*.") ? "http.host wildcard \"${name}\"" : "http.host eq \"${name}\""
      target      = lookup(var.origins, name, lookup(var.origins, environment, ""))
    })
  }]...)

  hosts = {
    for name, host in local.exported_hosts : name => host
    if endswith(".${name}", ".${lower(var.zone_name)}")
  }

  # A typing mistake here would make a rollback do nothing, quietly.
  unknown_names = [
    for name in concat(var.dns_only, [for key in keys(var.origins) : key if strcontains(key, ".")]) : name
    if !contains(concat(keys(var.environments), keys(local.exported_hosts)), name)
  ]

  any_host = "(${join(" or ", [for host in local.hosts : host.match])})"
}

resource "cloudflare_dns_record" "host" {
  for_each = local.hosts

  zone_id = var.zone_id
  name    = each.key
  type    = can(regex("^[0-9.]+$", each.value.target)) ? "A" : strcontains(each.value.target, ":") ? "AAAA" : "CNAME"
  content = each.value.target
  proxied = !contains(var.dns_only, each.key) && !contains(var.dns_only, each.value.environment)
  ttl     = 1
  comment = "queue-origin ${each.value.environment}"

  # A host goes live only once its gates stand.
  depends_on = [
    cloudflare_zone_setting.tls,
    cloudflare_ruleset.phase,
    cloudflare_zero_trust_access_application.host,
  ]

  lifecycle {
    # A change of type replaces the record, so the README has steps for it.
    prevent_destroy = true

    precondition {
      condition     = each.value.target != ""
      error_message = "var.origins has no entry for ${each.key} or for its environment, ${each.value.environment}."
    }

    precondition {
      condition     = length(local.unknown_names) == 0
      error_message = "var.dns_only or var.origins names what is neither an exported host nor an environment: ${join(", ", local.unknown_names)}."
    }
  }
}
