// A password field on ImGui's stock backends, which draws only on events: what the kiosk would cost untuned.
#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>
#include <imgui.h>

#include <array>

namespace {

void draw_dialog(bool first_frame) {
    static std::array<char, 256> password{};
    ImGui::SetNextWindowPos({660, 390});
    ImGui::SetNextWindowSize({600, 300});
    ImGui::Begin("Anmelden");
    if (first_frame) {
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::InputText("Passwort", password.data(), password.size(), ImGuiInputTextFlags_Password);
    ImGui::Button("OK");
    ImGui::End();
}

}  // namespace

int main() {
    GLFWwindow* window = glfwInit() ? glfwCreateWindow(1920, 1080, "Bare window", nullptr, nullptr) : nullptr;
    if (window == nullptr) {
        return 1;
    }
    glfwMakeContextCurrent(window);
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetIO().FontGlobalScale = 2;
    ImGui_ImplGlfw_InitForOpenGL(window, true);
    ImGui_ImplOpenGL3_Init();
    for (int frame = 0; !glfwWindowShouldClose(window); ++frame) {
        // ImGui needs a few frames to move the focus.
        if (frame > 3) {
            glfwWaitEvents();
        }
        ImGui_ImplOpenGL3_NewFrame();
        ImGui_ImplGlfw_NewFrame();
        ImGui::NewFrame();
        draw_dialog(frame == 0);
        ImGui::Render();
        glClear(GL_COLOR_BUFFER_BIT);
        ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
        glfwSwapBuffers(window);
    }
}
