<resource-lists><entry uri="sip:a@b?body:=x&amp;body =y"/></resource-lists>
