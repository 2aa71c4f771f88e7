"""Write small WARC and WET files."""

import gzip


def record(url, body, kind="conversion", **headers):
    body = body.encode() if isinstance(body, str) else body
    fields = {"WARC-Type": kind, "WARC-Target-URI": url, "WARC-Date": "2019-03-04T05:06:07Z"}
    fields |= {"Content-Type": "text/plain", "Content-Length": len(body)}
    fields |= {name.replace("_", "-"): value for name, value in headers.items()}
    head = "".join(f"{name}: {value}\r\n" for name, value in fields.items())
    return f"WARC/1.0\r\n{head}\r\n".encode() + body + b"\r\n\r\n"


def response(url, body, status=200, content_type="text/html", more=""):
    head = f"HTTP/1.1 {status} -\r\nContent-Type: {content_type}\r\n{more}\r\n".encode()
    body = body.encode() if isinstance(body, str) else body
    return record(url, head + body, "response", Content_Type="application/http; msgtype=response")


def conversion(url, text, languages):
    return record(url, text, WARC_Identified_Content_Language=languages)


def members(records):
    """Each record as its own gzip member, as crawlers write them."""
    return b"".join(gzip.compress(one, 1, mtime=0) for one in records)


def numbered(count, start=0):
    text = "Le requêtage du jour {0} est lent. Il faut requêter {0} fois."
    return [record(f"https://site{n % 7}.example/{n}", text.format(n)) for n in range(start, start + count)]
