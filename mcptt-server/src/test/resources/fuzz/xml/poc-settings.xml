<?xml version="1.1" encoding="ISO-8859-1"?>
<p:poc-settings><p:entity id="a&#9;b"><am-settings><answer-mode>manual</answer-mode></am-settings></p:entity><entity id='c'/></p:poc-settings>
