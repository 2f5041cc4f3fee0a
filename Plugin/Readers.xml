<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="KerfSurfaceReader" class="vtkSurfaceFileReader" label="Surface Reader">
      <Documentation short_help="Read a surface in double precision, with its names as patches.">
        Reads STL, OBJ, OFF, ASE and GOCAD surfaces, also gzipped, as triangles in double precision.
        The names of solids, groups and objects become patches, which the Cut Cell Mesher keeps.
      </Documentation>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>The surface file to read.</Documentation>
      </StringVectorProperty>
      <Hints>
        <ReaderFactory extensions="stl STL obj OBJ off OFF ase ASE ts ml stl.gz obj.gz off.gz ase.gz ts.gz ml.gz"
                       file_description="Kerf surfaces"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
