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

# To import a record that already exists, look up its id:
#
#   curl -H "Authorization: Bearer $CLOUDFLARE_API_TOKEN" \
#     "https://api.cloudflare.com/client/v4/zones/$ZONE_ID/dns_records?name=app.example.com"
#   terraform import 'cloudflare_dns_record.host["app.example.com"]' $ZONE_ID/$RECORD_ID
#
# To retire a host, delete its record in the dashboard FIRST, because the next apply removes its
# Access application. Then have Terraform forget the record, export again, and apply:
#
#   terraform state rm 'cloudflare_dns_record.host["old.example.com"]'
#
# Moving a host from an address to a name, as for a Tunnel or Heroku, changes its record's type.
# The provider would delete the record and make another, and the name would not resolve in
# between. So do this for each host that moves:
#
# 1. Start the new origin, and keep the old one running.
# 2. In the dashboard, change the record's type and target. Leave the proxy on.
# 3. Put the same target in var.origins.
# 4. Have Terraform forget the record, and import it again, since its id may have changed.
# 5. Run `terraform apply`. Its plan should replace nothing.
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
    # An export made with the wrong env file must not take the site down.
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
