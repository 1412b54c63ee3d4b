<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-frond">
    <comment>Frond model</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.frond"/>
  </mime-type>
  <mime-type type="application/x-flame">
    <comment>Fractal flame</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.flame"/>
    <glob pattern="*.flam3"/>
  </mime-type>
  <mime-type type="text/x-aifs">
    <comment>IFStile system</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.aifs"/>
  </mime-type>
</mime-info>
