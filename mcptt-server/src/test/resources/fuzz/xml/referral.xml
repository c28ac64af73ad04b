<resource-lists><list><entry uri="sip:a@b?Answer-Mode=Auto&amp;body=--b%0D%0Ac:application/sdp%0D%0A%0D%0Av=0%0D%0A--b--"/>
<list><entry uri="sip:c@b"/></list></list></resource-lists>
