locals {
  secret_groups = {
    for host in local.hosts : "${host.environment}_${lower(host.secret_header)}" => host...
    if host.secret_header != ""
  }

  # Only over TLS and only for our hosts: any other record in the zone may
  # point at somebody else's server.
  secret_rules = [for key, hosts in local.secret_groups : {
    ref         = "queue_origin_secret_${substr(sha256(key), 0, 12)}"
    description = "Prove this zone to the ${hosts[0].environment} origin"
    expression  = "ssl and (${join(" or ", hosts[*].match)})"
    action      = "rewrite"
    action_parameters = {
      headers = {
        (hosts[0].secret_header) = {
          operation = "set"
          value     = trimspace(lookup(var.origin_secrets, hosts[0].environment, ""))
        }
      }
    }
  }]

  secret_environments = distinct([for hosts in local.secret_groups : hosts[0].environment])
}
