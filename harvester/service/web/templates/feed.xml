<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <id>{{ identifier }}</id>
  <title>{{ _("New words") }} · webaffix</title>
  <updated>{{ updated }}</updated>
  <author><name>webaffix</name></author>
  <link rel="self" href="{{ origin }}{{ here }}"/>
  <link href="{{ origin }}{{ root }}/"/>
  {% for entry in entries %}
  {% set row, quoted = entry.row, entry.quoted %}
  <entry xml:lang="{{ language }}">
    <id>{{ entry.id }}</id>
    <title>{{ row.lemma }}{{ " ← " ~ row.base if row.base }}</title>
    <updated>{{ quoted.found_at or updated }}</updated>
    <link href="{{ origin }}{{ root }}/words/{{ row.word|segment }}"/>
    {% for term in [row.pos, row.novelty]|select %}<category term="{{ term }}" label="{{ term|label }}"/>{% endfor %}

    <summary type="text">{{ quoted.word_context|text }} ({{ quoted.url|text }}{{ ", " ~ quoted.published[:10] if quoted.published }})</summary>
  </entry>
  {% endfor %}
</feed>
