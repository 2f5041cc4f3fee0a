// Meshes the unit sphere with an installed Kerf, and prints the mesh's volume.
#include <vtkCutCellMesher.h>
#include <vtkFunctionalScene.h>

#include <vtkCellData.h>
#include <vtkNew.h>
#include <vtkUnstructuredGrid.h>

#include <iostream>

int main()
{
  vtkNew<vtkFunctionalScene> scene;
  scene->SetText("material ball = sphere(0,0,0, 1)");
  vtkNew<vtkCutCellMesher> mesher;
  mesher->SetInputConnection(scene->GetOutputPort());
  mesher->Update();

  vtkUnstructuredGrid* mesh = mesher->GetOutput();
  double volume = 0;
  for (vtkIdType cell = 0; cell < mesh->GetNumberOfCells(); ++cell)
  {
    volume += mesh->GetCellData()->GetArray("Volume")->GetTuple1(cell);
  }
  std::cout << mesh->GetNumberOfCells() << " cells of volume " << volume << '\n';
}
