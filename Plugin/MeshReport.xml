<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="KerfMeshReport" class="vtkMeshReport" label="Mesh Report">
      <Documentation short_help="Measure a volume mesh and count its faults.">
        Adds each cell's volume, non-orthogonality, skewness and aspect ratio, as OpenFOAM defines
        them, and marks the faulty cells. Concave polyhedra are measured correctly. The second
        output is a table of the totals for each material and of the faults.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkUnstructuredGrid"/>
        </DataTypeDomain>
        <Documentation>The mesh to measure. Use Merge Blocks first on a mesh in blocks.</Documentation>
      </InputProperty>
      <OutputPort index="0" name="Mesh"/>
      <OutputPort index="1" name="Report"/>
      <Hints>
        <ShowInMenu category="Kerf" icon=":/Kerf/MeshReport.svg"/>
        <View type="SpreadSheetView" port="1"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
