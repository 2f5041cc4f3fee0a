<ServerManagerConfiguration>
  <ProxyGroup name="writers">
    <WriterProxy name="KerfSu2Writer" class="vtkSolverMeshWriter" label="SU2 Mesh Writer"
                 supports_parallel="1">
      <Documentation short_help="Write a mesh for SU2.">
        Writes a 2D or 3D mesh with a marker for each boundary. Polyhedra are split into the elements
        that SU2 knows.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="1">
          <DataType value="vtkUnstructuredGrid"/>
        </DataTypeDomain>
        <Documentation>The mesh to write.</Documentation>
      </InputProperty>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            panel_visibility="never">
        <Documentation>The .su2 file to write.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Format" command="SetFormat" number_of_elements="1"
                         default_values="0" panel_visibility="never">
        <Documentation>Selects this format among those of the class.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Flatten" command="SetFlatten" number_of_elements="1"
                         default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Writes a mesh that is one cell thick, between patches of the type empty, as a 2D mesh.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="SplitMaterials" command="SetSplitMaterials" number_of_elements="1"
                         default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Writes each material as a zone of a multizone mesh, with markers where they touch. If this
          is off, all cells are one zone.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <WriterFactory extensions="su2" file_description="SU2 mesh"/>
      </Hints>
    </WriterProxy>
    <WriterProxy name="KerfGmshWriter" class="vtkSolverMeshWriter" label="Gmsh Mesh Writer"
                 supports_parallel="1">
      <Documentation short_help="Write a mesh in Gmsh's format 4.1.">
        Writes a 2D or 3D mesh with a physical group for each material and each boundary. Polyhedra
        are split into the elements that Gmsh knows.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="1">
          <DataType value="vtkUnstructuredGrid"/>
        </DataTypeDomain>
        <Documentation>The mesh to write.</Documentation>
      </InputProperty>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            panel_visibility="never">
        <Documentation>The .msh file to write.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Format" command="SetFormat" number_of_elements="1"
                         default_values="1" panel_visibility="never">
        <Documentation>Selects this format among those of the class.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Flatten" command="SetFlatten" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Writes a mesh that is one cell thick, between patches of the type empty, as a 2D mesh.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <WriterFactory extensions="msh" file_description="Gmsh mesh"/>
      </Hints>
    </WriterProxy>
    <!-- Of the writers for an extension, scripts get the first by name. This precedes CGNSWriter. -->
    <WriterProxy name="CGNSMeshWriter" class="vtkSolverMeshWriter" label="CGNS Mesh Writer"
                 supports_parallel="1">
      <Documentation short_help="Write an unstructured mesh as CGNS.">
        Writes one unstructured zone with its polyhedra and arrays, a boundary condition and a family
        for each boundary, and a region for each material.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="1">
          <DataType value="vtkUnstructuredGrid"/>
        </DataTypeDomain>
        <Documentation>The mesh to write.</Documentation>
      </InputProperty>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            panel_visibility="never">
        <Documentation>The .cgns file to write.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Format" command="SetFormat" number_of_elements="1"
                         default_values="2" panel_visibility="never">
        <Documentation>Selects this format among those of the class.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Flatten" command="SetFlatten" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Writes a mesh that is one cell thick, between patches of the type empty, as a 2D mesh.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Decompose" command="SetDecompose" number_of_elements="1"
                         default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Splits polyhedra into tetrahedra, pyramids, wedges and hexahedra, for programs that cannot
          read them.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <WriterFactory extensions="cgns" file_description="CGNS mesh with boundary conditions"/>
      </Hints>
    </WriterProxy>
    <WriterProxy name="KerfModflowWriter" class="vtkSolverMeshWriter" label="MODFLOW Grid Writer"
                 supports_parallel="1">
      <Documentation short_help="Write the grid of a MODFLOW 6 model.">
        Writes the DISU package. Beside x.disu it writes x.gnc, the ghost-node correction, x.cells.csv,
        with the material of each node, and x.faces.csv, with the nodes of each patch.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="1">
          <DataType value="vtkUnstructuredGrid"/>
        </DataTypeDomain>
        <Documentation>The mesh to write.</Documentation>
      </InputProperty>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            panel_visibility="never">
        <Documentation>The .disu file to write.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Format" command="SetFormat" number_of_elements="1"
                         default_values="3" panel_visibility="never">
        <Documentation>Selects this format among those of the class.</Documentation>
      </IntVectorProperty>
      <Hints>
        <WriterFactory extensions="disu" file_description="MODFLOW 6 unstructured grid"/>
      </Hints>
    </WriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
