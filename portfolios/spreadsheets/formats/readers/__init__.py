"""One reader for each format: `xlsx`, `xls`, `ods`, `xml_2003`, `web_page` and `text` (csv). Each gives `Sheet`s."""
