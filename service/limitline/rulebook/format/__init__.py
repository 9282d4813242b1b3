"""The rule format, as pydantic models. The JSON Schemas of rule files are made from them."""
