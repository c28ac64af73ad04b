<!DOCTYPE mcpttinfo [<!ENTITY a "b">]><mcpttinfo>&a;</mcpttinfo>
