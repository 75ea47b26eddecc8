export const HELP = `Usage: fontoxpath-serialize [options] [FILE... | -]

Runs an XQuery on each XML, HTML, JSON, JSON Lines, CSV or text file, or with - on standard input,
and writes the result. The query may read any local file. With no query, it reformats the input.

  -e, --expression TEXT     the query
  -q, --query FILE          read the query from a file
  -p, --param NAME=VALUE    a serialization parameter; overrides what the query declares
      --var NAME=VALUE      a variable for the query, as xs:untypedAtomic
      --ns PREFIX=URI       a namespace for the query; =URI sets the default one
      --input FORMAT        xml, html, json, jsonc, jsonl, csv or text (default: by name and content)
      --encoding LABEL      the encoding of the input, such as windows-1252
      --csv NAME=VALUE      for --input csv: header=no, separator=; or quote-character= for none
      --external-entities   read the local files of external DTDs and entities
      --each NAME           stream the XML elements of that name, or the JSON arrays under that key
      --each-value NAME     stream the values of the JSON objects under that key
      --slurp               run the query once, on an array of all records or files
      --lines               write each item as a line of plain text
  -o, --output FILE         write to a file, which changes only if all goes well
  -o, --output DIR/         write one result for each input into a folder
      --allow-write DIR     let fn:put and the file: functions write below that folder
      --in-place            write each result to the file that it comes from
      --diff                with --in-place: write nothing, and print a unified diff
      --exit-status         exit with 3 if there is no result other than false
      --limit NAME=NUMBER   set depth, resourceBytes, entityExpansion, resultLength, milliseconds
                            or heapBytes
      --spec 3.1|4.0        whose rule holds where the two conflict (default: 3.1)
      --debug               show the line of the query and the calls that led to an error
  -h, --help                show this text
      --version             show the version

Examples:
  fontoxpath-serialize -p indent=yes --in-place book.xml data.json
  fontoxpath-serialize -e '//a/@href' --lines page.html
  fontoxpath-serialize -e 'replace value of node /*/*:version with "2.0"' --in-place pom.xml
  fontoxpath-serialize -e '[?id, ?total]' -p method=csv orders.jsonl

Exit status: 0 on success, 1 on an error, 2 on wrong usage, 3 by --exit-status.
`;
