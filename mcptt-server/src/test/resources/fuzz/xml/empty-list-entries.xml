<mcpttinfo><forwarding-other-list><uri-entry/><uri-entry/></forwarding-other-list></mcpttinfo>
