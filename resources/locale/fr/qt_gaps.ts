<?xml version="1.0" encoding="utf-8"?>
<!-- What Qt's own French lacks. After a change, run: pyside6-lrelease qt_gaps.ts -->
<TS version="2.1" language="fr">
  <context>
    <name>QFileDialog</name>
    <message><source>&amp;Look in:</source><translation>&amp;Voir dans :</translation></message>
    <message><source>Files of &amp;type:</source><translation>&amp;Type de fichier :</translation></message>
  </context>
  <context>
    <name>QAbstractFileIconProvider</name>
    <message><source>Drive</source><translation>Disque</translation></message>
    <message><source>Folder</source><translation>Dossier</translation></message>
  </context>
</TS>
