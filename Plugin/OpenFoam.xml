<ServerManagerConfiguration>
  <ProxyGroup name="writers">
    <WriterProxy name="KerfFoamCaseWriter" class="vtkFoamCaseWriter" label="Foam Case Writer"
                 supports_parallel="1">
      <Documentation short_help="Write the mesh of an OpenFOAM case.">
        Writes constant/polyMesh in the folder of the .foam file, with typed patches, face zones,
        and a cell zone for each material. It adds the files in system/ that checkMesh needs, where they are
        missing.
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
        <Documentation>A .foam file. Its folder is the case.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="FileType" command="SetFileType" number_of_elements="1"
                         default_values="2">
        <EnumerationDomain name="enum">
          <Entry value="2" text="Binary"/>
          <Entry value="1" text="Ascii"/>
        </EnumerationDomain>
        <Documentation>
          Binary files are smaller and faster to read. Both kinds keep every bit of a coordinate.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="CaseType" command="SetCaseType" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Reconstructed"/>
          <Entry value="1" text="Decomposed"/>
        </EnumerationDomain>
        <Documentation>
          Reconstructed gathers the whole mesh into constant/polyMesh. With Decomposed, each MPI
          rank writes its own cells to a folder processorN, ready for a parallel run.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <WriterFactory extensions="foam" file_description="OpenFOAM case"/>
      </Hints>
    </WriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
