import ipaddr from 'ipaddr.js'
import { illegalArgument } from '../../../common/errors.js'
import type { Json } from '../../../common/json.js'
import { readString } from '../../../common/read.js'
import type { Range, Value } from '../../../common/values.js'
import type { RangeRequest } from '../field.js'
import type { FieldType } from '../field-type.js'
import { exactly, LeafField, mapBounds, textOf } from '../leaf-field.js'
import { INHERITED_FLAG, SCRIPTED_PARAMETERS, VALUE_PARAMETERS } from '../parameters.js'

const IPV4_PREFIX = '00000000000000000000ffff'
const OCTET = '(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)'
const DOTTED = new RegExp(`^${OCTET}\\.${OCTET}\\.${OCTET}\\.${OCTET}$`)
const HEX_GROUPS = /^[0-9a-f:]{2,39}$/i

/** Only four decimal parts: ipaddr.js would also take `127.1` and `0x7f.0.0.1`. */
function dottedHex(text: string): string | undefined {
  const octets = DOTTED.exec(text)?.slice(1)
  return octets && Buffer.from(octets.map(Number)).toString('hex')
}

function groupsHex(text: string): string | undefined {
  const [address = ''] = text.split('%', 1)
  // ipaddr.js would read `::1.2.3.4` as `::ffff:1.2.3.4`, so a dotted end is turned into groups first.
  const end = address.lastIndexOf(':') + 1
  const dotted = dottedHex(address.slice(end))
  const groups = dotted ? `${address.slice(0, end)}${dotted.slice(0, 4)}:${dotted.slice(4)}` : address
  if (!HEX_GROUPS.test(groups) || !ipaddr.IPv6.isValid(groups)) return undefined
  return Buffer.from(ipaddr.IPv6.parse(groups).toByteArray()).toString('hex')
}

function encodeAddress(value: Json): string {
  const text = textOf(value)
  const dotted = dottedHex(text)
  const hex = dotted ? IPV4_PREFIX + dotted : groupsHex(text)
  if (hex === undefined) throw illegalArgument(`'${text}' is not an IP string literal.`)
  return hex
}

/** The addresses of a block such as `192.168.0.0/16`. */
function blockRange(block: string): Range {
  const [address = '', prefix = '', ...rest] = block.split('/')
  if (rest.length > 0) throw illegalArgument(`Expected [ip/prefix] but was [${block}]`)
  const width = address.includes(':') ? 128 : 32
  const base = BigInt(`0x${encodeAddress(address)}`)
  if (!/^\d+$/.test(prefix) || Number(prefix) > width) {
    throw illegalArgument(
      `Illegal prefix length [${prefix}] in [${block}]. Must be 0-32 for IPv4 ranges, 0-128 for IPv6 ranges`,
    )
  }
  const hostBits = (1n << BigInt(width - Number(prefix))) - 1n
  const hex = (bits: bigint): string => bits.toString(16).padStart(32, '0')
  return {
    from: { value: hex(base & ~hostBits), inclusive: true },
    to: { value: hex(base | hostBits), inclusive: true },
  }
}

class IpField extends LeafField {
  termRange(value: Json): Range {
    const text = textOf(value)
    return text.includes('/') ? blockRange(text) : exactly(encodeAddress(text))
  }

  range(request: RangeRequest): Range {
    return mapBounds(request, encodeAddress)
  }

  protected read(value: Json): string {
    return encodeAddress(value)
  }

  protected override show(value: Value): Json {
    const address = new ipaddr.IPv6([...Buffer.from(value as string, 'hex')])
    return address.isIPv4MappedAddress() ? address.toIPv4Address().toString() : address.toRFC5952String()
  }
}

export const IP: FieldType = {
  parameters: {
    ...VALUE_PARAMETERS,
    null_value: { read: readString, nullable: true },
    ignore_malformed: INHERITED_FLAG,
    ...SCRIPTED_PARAMETERS,
  },
  create: (spec) => new IpField(spec, { kind: 'ip', storage: 'text', sortType: 'STRING' }),
}
