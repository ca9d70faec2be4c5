<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-qaplayout-project">
    <comment>qaplayout project</comment>
    <sub-class-of type="application/json"/>
    <icon name="qaplayout"/>
    <glob pattern="*.qapl"/>
  </mime-type>
</mime-info>
